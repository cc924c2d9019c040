package binary

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// The lengths of groups' entries in the first schema. Shorter ones would be widened
// on the pinned goroutine, where 28 bytes could claim megabytes.
const (
	quotePairBytes = 40
	legBytes       = 96
	firmBytes      = 4
	partBytes      = 16
)

type groupShape struct {
	name  string
	least int
}

var groupsOf = [...][]groupShape{
	msg.MassQuoteID: {{"pairs", quotePairBytes}},
	msg.OpenDealID:  {{"legs", legBytes}, {"firms", firmBytes}},
	msg.BreakDownID: {{"parts", partBytes}},
}

// checkGroups needs a valid message.
func checkGroups(m msg.Message) error {
	le, t := binary.LittleEndian, m.Template()
	if int(t) >= len(groupsOf) {
		return nil
	}
	rest := m[msg.HeaderBytes+int(le.Uint16(m)):]
	for _, group := range groupsOf[t] {
		length, count := int(le.Uint16(rest)), int(le.Uint16(rest[2:]))
		if length < group.least {
			return fmt.Errorf("the %s of %v have %d bytes each, not %d", group.name, t, length, group.least)
		}
		rest = rest[4+length*count:]
	}
	return nil
}

// translate appends a client's message as a command. An error means that the
// client does not speak the protocol, and ends the session.
func translate(b *msg.Commands, from msg.Party, m msg.Message) error {
	if err := m.Validate(); err != nil {
		return err
	}
	t := m.Template()
	if !t.Numbered() || t == msg.RefuseID {
		return fmt.Errorf("a client may not send %v", t)
	}
	if m.Request() == 0 {
		return errors.New("request numbers start at 1")
	}
	if err := checkGroups(m); err != nil {
		return err
	}
	// An id that is not text must not reach the reports and other people's screens.
	var account msg.AccountID
	textual := true
	switch t {
	case msg.NewOrderID:
		textual, account = m.NewOrder().ClientID.Valid(), m.NewOrder().Account
	case msg.CancelOrderID:
		textual, account = m.CancelOrder().ClientID.Valid(), m.CancelOrder().Account
	case msg.ChangeOrderID:
		textual, account = m.ChangeOrder().ClientID.Valid(), m.ChangeOrder().Account
	case msg.NewCrossID:
		textual, account = m.NewCross().ClientID.Valid() && m.NewCross().OtherID.Valid(), m.NewCross().Account
	case msg.OpenDealID:
		textual, account = m.OpenDeal().ClientID.Printable(), m.OpenDeal().Account
	case msg.StepDealID:
		textual, account = m.StepDeal().ClientID.Printable(), m.StepDeal().Account
	}
	if !textual {
		*b.Refuse(from) = msg.Refuse{Request: m.Request(), Account: account, Reason: msg.ReasonBadID, RefusedTemplate: t}
	} else {
		b.Append(from, m)
	}
	return nil
}
