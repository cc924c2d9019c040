package venue_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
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
	source := newRuledFlow(0, &seeds)
	source.open()
	for range 3000 {
		source.step()
	}
	seeds.SetHours(chief, []msg.SetHoursHoliday{{Date: 1}}).Why = because
	seeds.Announce(chief).Why = because
	parts.HTTPNote(itself)
	seen := map[msg.Template]bool{}
	for c := range seeds.Run.All() {
		if seen[c.Message().Template()] {
			continue
		}
		seen[c.Message().Template()] = true
		var call msg.Commands
		call.Call(itself, parts.Run.First().Message(), c.Message())
		f.Add(uint8(len(seen)), uint32(c.From().User), int64(0), []byte(c.Message()))
		f.Add(uint8(len(seen)+1), uint32(c.From().User), int64(math.MaxInt64), []byte(call.Run.First().Message()))
	}
	f.Fuzz(func(t *testing.T, seed uint8, user uint32, at int64, data []byte) {
		m := msg.Message(data)
		if m.Validate() != nil || len(m) > msg.MaxMessageBytes || resizes(m) {
			return
		}
		r := newRig(t, 1)
		around := flowSources[seed%2](uint64(seed), &r.next)
		around.open()
		for step := range 160 {
			if now := r.next.Time; step == 80 {
				r.next.Time = msg.Time(at)
				r.next.Append(msg.Party{User: msg.UserID(user), Channel: msg.Channel(seed)}, m)
				r.next.Time = now
			}
			around.step()
		}
		r.survive()
	})
}

// extremes make the ends of a whole number, or of an exponent if they land on one.
var extremes = []int64{0, 1, -1, math.MinInt64, math.MinInt64 + 1, math.MaxInt64, math.MaxInt64 - 1, 1 << 62, 1 << 60, -1 << 60, 1e18, 0x7f, 0x80, 0x12, 0xee}

// A stall or an endless loop would not end within the test's timeout.
func TestExtremeValuesInAnyCommandLeaveTheVenueSound(t *testing.T) {
	for seed := range *flows {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := newRig(t, seed)
			f := newRuledFlow(seed, &r.next)
			f.extreme = seed%2 == 0
			f.open()
			f.distortSome(60)
			r.send()
			for step := range flowSteps {
				if seed%8 == 1 && step == flowSteps/2 {
					r.next.Time = math.MaxInt64 - msg.Time(f.span(dayLength)) // and then it wraps
				}
				f.step()
			}
			f.distortSome(pick(f, 2, 6))
			r.survive()
		})
	}
}

// distortSome takes one in n of the commands that have been written, and fewer of the traders', who are more.
func (f *flow) distortSome(n int) {
	for c := range f.out.Run.All() {
		m := c.Message()
		for chosen := !resizes(m) && f.oneIn(n) && (m.Template().Administrative() || f.oneIn(4)); chosen; chosen = f.oneIn(2) {
			f.distort(m)
		}
	}
}

// distort overwrites eight bytes of a message, unless that would make it invalid.
func (f *flow) distort(m msg.Message) {
	if words := min(len(m)-msg.HeaderBytes, 96) / 4; words >= 2 { // the numbers come before any names
		sound, at := slices.Clone(m), 4*f.IntN(words-1)
		if at < int(binary.LittleEndian.Uint16(m)) { // within the block they are aligned
			at &^= 7
		}
		if binary.LittleEndian.PutUint64(m[msg.HeaderBytes+at:], uint64(pick(f, extremes...))); m.Validate() != nil {
			copy(m, sound)
		}
	}
}

// survive sends next, and closes the rig. Whatever that held, the venue must be saved
// and loaded whole, and have nothing held or open once every order is cancelled.
func (r *rig) survive() {
	for _, e := range r.send() {
		if err := e.Message().Validate(); err != nil {
			r.t.Fatal(err)
		}
	}
	hash, view := r.Hash(), r.view()
	r = r.reloaded(2)
	defer r.close()
	if r.Hash() != hash || r.view() != view {
		r.t.Fatalf("loaded %v\n%s\nwant %v\n%s", r.Hash(), r.view(), hash, view)
	}
	r.next.Restart(itself).CancelOrders = msg.BoolTrue
	r.send()
	_, inUse := r.Usage()
	for id := range msg.AccountID(inUse.Accounts) {
		credit, holdings := r.account(id + 1)
		held, _ := credit.Figures()
		if held != "0" || inUse.Orders != 0 || slices.ContainsFunc(holdings, func(h venue.Holding) bool { return h.Open != [2]msg.Lots{} }) {
			r.t.Fatalf("with %d orders left, account %d holds %s and has %v", inUse.Orders, id+1, held, holdings)
		}
	}
}
