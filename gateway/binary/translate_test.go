package binary

import (
	"bytes"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

var trader = msg.Party{User: 7, Channel: msg.ChannelBinary}

func TestAFewBytesCannotClaimManyEntries(t *testing.T) {
	for want, c := range map[string]struct {
		encode  func(*msg.Commands)
		fromEnd int
	}{
		"the pairs of MassQuote have 0 bytes each, not 40": {func(b *msg.Commands) { b.MassQuote(trader, nil).Request = 1 }, 4},
		"the legs of OpenDeal have 0 bytes each, not 96":   {func(b *msg.Commands) { b.OpenDeal(trader, nil, nil).Request = 1 }, 8},
		"the firms of OpenDeal have 0 bytes each, not 4":   {func(b *msg.Commands) { b.OpenDeal(trader, make([]msg.OpenDealLeg, 2), nil).Request = 1 }, 4},
		"the parts of BreakDown have 0 bytes each, not 16": {func(b *msg.Commands) { b.BreakDown(trader, nil).Request = 1 }, 4},
	} {
		var b msg.Commands
		c.encode(&b)
		m := b.Run.First().Message()
		copy(m[len(m)-c.fromEnd:], []byte{0, 0, 0xff, 0xff}) // 65,535 entries of no bytes each
		if err := translate(new(msg.Commands), trader, m); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestADealsIDMayBeEmptyButMustBeText(t *testing.T) {
	for id, refused := range map[string]bool{"": false, "x": false, "\x1b[2J": true} {
		var in msg.Commands
		*in.OpenDeal(trader, nil, nil) = msg.OpenDeal{Request: 1, ClientID: msg.ClientIDOf(id)}
		*in.StepDeal(trader) = msg.StepDeal{Request: 2, ClientID: msg.ClientIDOf(id)}
		for c := range in.Run.All() {
			var out msg.Commands
			if err := translate(&out, trader, c.Message()); err != nil || (out.Run.First().Message().Template() == msg.RefuseID) != refused {
				t.Errorf("%v with the id %q became %x, %v", c.Message().Template(), id, out.Run, err)
			}
		}
	}
}

func TestACrossPassesOnlyIfBothIDsAreText(t *testing.T) {
	good, bad := msg.ClientIDOf("x"), msg.ClientIDOf("\x1b[2J")
	for ids, want := range map[[2]msg.ClientID]msg.Template{{good, good}: msg.NewCrossID, {bad, good}: msg.RefuseID, {good, bad}: msg.RefuseID} {
		var in, out msg.Commands
		*in.NewCross(trader) = msg.NewCross{Request: 1, ClientID: ids[0], OtherID: ids[1]}
		if err := translate(&out, trader, in.Run.First().Message()); err != nil {
			t.Fatal(err)
		}
		if got := out.Run.First().Message().Template(); got != want {
			t.Errorf("a cross of %q became %v, want %v", ids, got, want)
		}
	}
}

func FuzzTranslateYieldsOneValidRequestOrNothing(f *testing.F) {
	var seeds msg.Commands
	id := msg.ClientIDOf("x")
	*seeds.NewOrder(trader) = msg.NewOrder{Request: 1, ClientID: id}
	*seeds.CancelOrder(trader) = msg.CancelOrder{Request: 1}
	*seeds.ChangeOrder(trader) = msg.ChangeOrder{Request: 1, ClientID: id}
	seeds.MassQuote(trader, make([]msg.MassQuotePair, 2)).Request = 1
	*seeds.NewCross(trader) = msg.NewCross{Request: 1, ClientID: id, OtherID: id}
	seeds.MassCancel(trader).Request = 1
	seeds.KillSwitch(trader).Request = 1
	seeds.SetProtection(trader).Request = 1
	seeds.ResetProtection(trader).Request = 1
	seeds.OpenDeal(trader, make([]msg.OpenDealLeg, 2), make([]msg.OpenDealFirm, 3)).Request = 1
	seeds.StepDeal(trader).Request = 1
	seeds.BreakDown(trader, make([]msg.BreakDownPart, 2)).Request = 1
	seeds.Refuse(trader).Request = 1
	seeds.DefineUser(trader, nil, nil).User = 1
	for c := range seeds.Run.All() {
		f.Add([]byte(c.Message()))
	}
	f.Fuzz(func(t *testing.T, payload []byte) {
		if len(payload) > 63<<10 { // the highest max_frame
			return
		}
		var b msg.Commands
		if translate(&b, trader, payload) != nil {
			if b.Count != 0 {
				t.Fatal("a refused message left a command")
			}
			return
		}
		if count, err := b.Run.Validate(); count != 1 || err != nil {
			t.Fatalf("%d commands: %v", count, err)
		}
		m := b.Run.First().Message()
		if b.Run.First().From() != trader || !m.Template().Numbered() || m.Request() == 0 || m.Request() != msg.Message(payload).Request() {
			t.Fatalf("%x became %x", payload, m)
		}
		if m.Template() == msg.RefuseID && m.Refuse().Reason != msg.ReasonBadID || m.Template() != msg.RefuseID && !bytes.Equal(m, payload) {
			t.Fatalf("%x became %x", payload, m)
		}
		if m.Template() == msg.MassQuoteID && len(m.MassQuotePairs())*quotePairBytes > len(m) {
			t.Fatalf("%d bytes hold %d pairs", len(m), len(m.MassQuotePairs()))
		}
		if m.Template() == msg.NewOrderID && !m.NewOrder().ClientID.Valid() {
			t.Fatalf("the id %q passed", m.NewOrder().ClientID)
		}
	})
}
