package binary_test

import (
	"fmt"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

var watched = calm + market + nodetest.User("copy", "drop_copy", "Alpha") + nodetest.User("clcopy", "drop_copy", "Clearco") +
	nodetest.User("clear", "clearing", "Clearco") + nodetest.User("view", "viewer", "Alpha") +
	nodetest.User("narrow", "trader", "Alpha") + "accounts = [\"A2\"]\n"

func TestADropCopyShowsItsFirmOrThoseItClearsAndNothingElse(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, watched)
	ann, bob, live := logIn(t, n, "ann"), logIn(t, n, "bob"), resume(t, n, "copy", soup.Place{})
	live.expect(greeting(0, "A1", "A2")...)
	ann.write(ann.buy(a1, "cleared", 5, 50), ann.buy(a2, "uncleared", 1, 40), ann.cancel(a1, "none"))
	ann.until("#3")
	bob.write(bob.sell("beta", 2))
	bob.until("filled")
	ann.write(ann.cancel(a1, "cleared"))
	ann.until("#4")

	live.expect("#0 accepted cleared", "#0 accepted uncleared", "filled cleared 2", "#0 cancelled cleared requested")
	live.expectNothing()
	for _, user := range []string{"clcopy", "clear"} {
		p := resume(t, n, user, soup.Place{Next: 1})
		p.expect("#0 accepted cleared", "#0 accepted beta", "filled beta 2", "filled cleared 2", "#0 cancelled cleared requested")
		p.expect(greeting(0, "A1", "B1")...)
	}
	resume(t, n, "view", soup.Place{Next: 1}).expect("contract OIL-JAN", "open", "contract GAS", "open", "opened 0")
	resume(t, n, "amy", soup.Place{Next: 1}).expect(greeting(0, "A1", "A2")...)
}

func TestNoMessageRevealsOrTouchesAnothersOrders(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, watched)
	ann := logIn(t, n, "ann")
	ann.write(ann.buy(a1, "real", 5, 50))
	ann.expect("#1 accepted real")
	for _, user := range []string{"bob", "narrow", "copy", "clcopy", "view"} {
		p := logIn(t, n, user)
		// An id that exists is answered just as one that does not.
		for _, id := range []string{"real", "unreal"} {
			first := p.last + 1
			p.write(p.everything(a1, id)...)
			for r := first; r <= p.last; r++ {
				p.expect(fmt.Sprintf("#%d refused not_permitted", r))
			}
		}
		p.write(
			p.request(func(b *msg.Commands, r msg.RequestID) { b.MassCancel(nobody).Request = r }),
			p.request(func(b *msg.Commands, r msg.RequestID) {
				*b.KillSwitch(nobody) = msg.KillSwitch{Request: r, Firm: alpha}
			}),
			soup.Append(nil, soup.Logout, nil))
		p.until("closed")
	}
	ann.write(ann.buy(a1, "next", 1, 50), ann.cancel(a1, "real"))
	ann.expect("#2 accepted next", "#3 cancelled real requested")
}

func TestAClearingFirmMayCancelButNotTrade(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, watched)
	ann := logIn(t, n, "ann")
	ann.write(ann.buy(a1, "cleared", 1, 50), ann.buy(a2, "uncleared", 1, 50))
	ann.until("#2")
	p := logIn(t, n, "clear")
	p.write(p.buy(a1, "x", 1, 50), p.cancel(a2, "uncleared"), p.cancel(a1, "cleared"))
	p.expect("#1 refused not_permitted", "#2 refused not_permitted", "#0 cancelled cleared requested", "#3 done 1")
	ann.expect("#0 cancelled cleared requested")
}

func TestAClientThatBreaksTheProtocolIsToldWhyAfterItsEarlierAnswers(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	send := func(encode func(*msg.Commands, msg.RequestID)) []byte { return new(peer).request(encode) }
	for why, packet := range map[string][]byte{
		"a client may not send SetCreditLimit":            send(func(b *msg.Commands, _ msg.RequestID) { b.SetCreditLimit(nobody).Account = a1 }),
		"a client may not send CloseSession":              send(func(b *msg.Commands, _ msg.RequestID) { b.CloseSession(nobody) }),
		"a client may not send Call":                      send(func(b *msg.Commands, _ msg.RequestID) { b.Call(nobody, nil, nil) }),
		"a client may not send Refuse":                    send(func(b *msg.Commands, r msg.RequestID) { b.Refuse(nobody).Request = r }),
		"a client may not send Revise":                    send(func(b *msg.Commands, _ msg.RequestID) { b.Revise(nobody, nil, nil) }),
		"a client may not send Delivered":                 send(func(b *msg.Commands, _ msg.RequestID) { b.Delivered(nobody) }),
		"request numbers start at 1":                      send(func(b *msg.Commands, _ msg.RequestID) { b.NewOrder(nobody) }),
		"a message of 2 bytes is shorter than its header": soup.Append(nil, soup.Unsequenced, []byte("hi")),
		"a client may not send a packet of type 'L' here": loginPacket("bob", soup.Place{}),
	} {
		p := logIn(t, n, "ann")
		p.write(p.miss(), packet, p.miss())
		p.expect(fmt.Sprintf("#%d accepted miss", p.last-1), "#0 cancelled miss unfilled", "+ "+why, "closed")
	}
}
