package venue_test

import (
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// A switchboard holds each user's highest binary request number.
type switchboard map[msg.UserID]msg.RequestID

func cancels(m msg.Message, why msg.Cause) bool {
	return m.Template() == msg.CancelledID && m.Cancelled().Cause == why
}

// check requires that exactly one event carries a request's number, and that it goes to the sender.
func (last switchboard) check(t testing.TB, c msg.Command, events []msg.Event) {
	command, from := c.Message(), c.From()
	var want, got []msg.RequestID
	repeats := false
	if command.Template().Numbered() {
		want = append(want, command.Request())
		if from.Channel == msg.ChannelBinary {
			repeats = command.Request() <= last[from.User]
			last[from.User] = max(last[from.User], command.Request())
		}
	}
	var cancelled uint32
	var refused uint16
	for i, e := range events {
		m := e.Message()
		number := m.Answers()
		switch m.Template() {
		case msg.RepeatedID:
			number = &m.Repeated().Ignored
		case msg.CancelledID:
			cancelled++
		case msg.RefusedID:
			refused++
		case msg.DoneID:
			// The hidden side of a cross follows its shown side once the command is over.
			if slices.ContainsFunc(events[i+1:], func(e msg.Event) bool { return !cancels(e.Message(), msg.CauseCross) }) ||
				m.Done().Cancelled != cancelled || m.Done().Refused != refused {
				t.Fatalf("%s is event %d of %d, after %d cancellations and %d refusals", show(m), i+1, len(events), cancelled, refused)
			}
		}
		if number != nil && *number != 0 {
			if got = append(got, *number); e.To() != from {
				t.Fatalf("%s went to %+v, not %+v", show(m), e.To(), from)
			}
		}
		if repeats != (m.Template() == msg.RepeatedID) {
			t.Fatalf("%s gave %s, and its user's last number is %d", show(command), show(m), last[from.User])
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the answers to %s carry %v", show(command), got)
	}
}
