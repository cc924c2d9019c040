package venue_test

import (
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// resizes reports whether m could ask for any amount of memory.
func resizes(m msg.Message) bool {
	if m.Template() == msg.CallID {
		m = m.CallCommand()
	}
	return m.Validate() == nil && m.Template() == msg.SetLimitsID
}

// The message lands in the middle of a flow, so that it meets orders and later ones meet what it did.
func FuzzNoValidMessagePanicsTheVenue(f *testing.F) {
	var seeds, parts msg.Commands
	source := newFlow(0, &seeds)
	source.open()
	for range 30 {
		source.step()
	}
	parts.HTTPNote(itself)
	for c := range seeds.Run.All() {
		var call msg.Commands
		call.Call(itself, parts.Run.First().Message(), c.Message())
		f.Add(uint8(len(c)), uint32(c.From().User), []byte(c.Message()))
		f.Add(uint8(len(c)), uint32(c.From().User), []byte(call.Run.First().Message()))
	}
	f.Fuzz(func(t *testing.T, seed uint8, user uint32, data []byte) {
		m := msg.Message(data)
		if m.Validate() != nil || len(m) > msg.MaxMessageBytes || resizes(m) {
			return
		}
		r := newRig(t, 1)
		defer r.close()
		around := newFlow(uint64(seed), &r.next)
		around.open()
		for step := range 80 {
			if step == 50 {
				r.next.Append(msg.Party{User: msg.UserID(user), Channel: msg.Channel(seed)}, m)
			}
			around.step()
		}
		for _, e := range r.send() {
			if err := e.Message().Validate(); err != nil {
				t.Fatal(err)
			}
		}
		r.Hash()
	})
}
