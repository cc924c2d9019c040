package binary_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

// The numbers in dealers.
const (
	beta, gamma, delta msg.FirmID    = 2, 4, 5
	g1, g2, d1         msg.AccountID = 4, 5, 6
)

var dealers = watched + `
[[firms]]
name = "Gamma"
[[firms]]
name = "Delta"
[[firms]]
name = "Voice"
[[accounts]]
name = "G1"
firm = "Gamma"
broker = "Voice"
prime_broker = "Beta"
credit_limit = "unlimited"
[[accounts]]
name = "G2"
firm = "Gamma"
credit_limit = "unlimited"
[[accounts]]
name = "D1"
firm = "Delta"
broker = "Voice"
credit_limit = "unlimited"
` + nodetest.User("gus", "trader", "Gamma") + nodetest.User("dee", "trader", "Delta") + nodetest.User("prime", "prime_broker", "Beta") +
	nodetest.User("voice", "broker", "Voice") + nodetest.User("desk", "desk", "Voice") + nodetest.User("idle", "desk", "Voice")

// describeDeal gives every field that could name a firm or a price.
func describeDeal(m msg.Message) string {
	switch m.Template() {
	case msg.DealOpenedID:
		e := m.DealOpened()
		return fmt.Sprintf("deal %d by firm %d account %d user %d id %q to %d", e.Deal, e.Firm, e.ToAccount, e.ToUser, e.ClientID, e.Asked)
	case msg.DealNewsID:
		e := m.DealNews()
		return fmt.Sprintf("%v firm %d at %v id %q", e.News, e.Firm, e.Value.Exact(), e.ClientID)
	case msg.BookedID:
		e := m.Booked()
		return fmt.Sprintf("booked account %d %v %d@%d with firm %d", e.Account, e.Side, e.Qty, e.Price, e.Counterparty)
	case msg.RevisedID:
		return fmt.Sprintf("%v account %d", m.Revised().Revision, m.Revised().Account)
	}
	return m.Template().String()
}

// heard sends requests, and returns all that the session has been told by the time the last is answered.
func (p *peer) heard(packets ...[]byte) (lines []string) {
	p.t.Helper()
	p.write(append(packets, p.cancel(0, "probe"))...)
	for line := p.line(); line != fmt.Sprintf("#%d refused unknown_account", p.last); line = p.line() {
		if lines = append(lines, line); line == "closed" {
			p.t.Fatalf("closed after %q", lines)
		}
	}
	return lines
}

// open is a deal to buy 5 lots.
func (p *peer) open(d msg.OpenDeal, to ...msg.FirmID) []byte {
	var firms []msg.OpenDealFirm
	for _, id := range to {
		firms = append(firms, msg.OpenDealFirm{Firm: id})
	}
	return p.request(func(b *msg.Commands, r msg.RequestID) {
		d.Request, d.ClientID = r, msg.ClientIDOf("mine")
		*b.OpenDeal(nobody, []msg.OpenDealLeg{{Contract: oil, Side: msg.SideBuy, Qty: 5}}, firms) = d
	})
}

// step is one in the first deal.
func (p *peer) step(s msg.StepDeal) []byte {
	return p.request(func(b *msg.Commands, r msg.RequestID) {
		s.Request, s.Deal = r, 1
		*b.StepDeal(nobody) = s
	})
}

func (p *peer) quote(account msg.AccountID, price int64) []byte {
	return p.step(msg.StepDeal{DealStep: msg.StepQuote, Account: account, Value: msg.Decimal{Mantissa: price}})
}

func TestARespondentHearsTheSameWhateverTheOthersDo(t *testing.T) {
	t.Parallel()
	const gussQuote = 2 // the first of the second firm asked
	for name, others := range map[string]func(ann, gus, dee *peer){
		"nothing": func(ann, _, _ *peer) { ann.heard(ann.step(msg.StepDeal{DealStep: msg.StepCancel})) },
		"one trades": func(ann, gus, dee *peer) {
			gus.heard(gus.quote(g1, 70))
			dee.heard(dee.quote(d1, 72), dee.step(msg.StepDeal{DealStep: msg.StepPass}))
			ann.heard(ann.step(msg.StepDeal{DealStep: msg.StepAccept, Quote: gussQuote}))
			same(t, gus.heard(gus.step(msg.StepDeal{DealStep: msg.StepAffirm, Quote: gussQuote})), []string{
				`accepted firm 4 at 70 id ""`, "booked account 4 sell 5@7000 with firm 1", `traded firm 4 at 70 id ""`, "#3 done 0",
			})
		},
	} {
		n := nodetest.Start(t, dealers)
		ann, bob, gus, dee := logIn(t, n, "ann"), logIn(t, n, "bob"), logIn(t, n, "gus"), logIn(t, n, "dee")
		same(t, ann.heard(ann.open(msg.OpenDeal{Account: a1}, beta, gamma, delta)), []string{`deal 1 by firm 1 account 1 user 1 id "mine" to 3`, "#1 done 0"})
		got := bob.heard(bob.quote(b1, 71))
		others(ann, gus, dee)
		want := []string{`deal 1 by firm 1 account 0 user 0 id "" to 3`, `quoted firm 2 at 71 id ""`, "#1 done 0", `ended firm 2 at 0 id ""`}
		if got = append(got, bob.heard()...); !slices.Equal(got, want) {
			t.Errorf("when %s: heard %q, want %q", name, got, want)
		}
	}
}

func TestAnAnonymousRequesterStaysSoAndOnlyThoseWhoAnswerForAnAccountHearOfItsTrade(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, dealers)
	ann, gus := logIn(t, n, "ann"), logIn(t, n, "gus")
	ann.heard(ann.open(msg.OpenDeal{Account: a1, Form: msg.FormFirm, Anonymous: msg.BoolTrue}, gamma))
	gus.heard(gus.quote(g1, 70))
	ann.heard(ann.step(msg.StepDeal{DealStep: msg.StepAccept, Quote: 1}))

	const bought, sold = "booked account 1 buy 5@7000 with firm 2", "booked account 4 sell 5@7000 with firm 0"
	for user, want := range map[string][]string{
		"gus":  {`deal 1 by firm 0 account 0 user 0 id "" to 1`, `quoted firm 4 at 70 id ""`, sold, `traded firm 4 at 70 id ""`},
		"amy":  {`deal 1 by firm 1 account 1 user 1 id "mine" to 1`, `quoted firm 4 at 70 id "mine"`, bought, `traded firm 4 at 70 id "mine"`},
		"copy": {bought}, "clcopy": {bought}, "clear": {bought}, "prime": {sold}, "idle": {bought, sold},
		"narrow": nil, "view": nil, "bob": nil, "dee": nil, "voice": nil,
	} {
		got := slices.DeleteFunc(resume(t, n, user, soup.Place{Next: 1}).history(), func(line string) bool {
			return !strings.Contains(line, "firm ") || strings.HasPrefix(line, "firm ")
		})
		if !slices.Equal(got, want) {
			t.Errorf("%s heard %q, want %q", user, got, want)
		}
	}
}

// history reads a replay to its end.
func (p *peer) history() (lines []string) {
	for t, payload := p.packet(); t == soup.Sequenced; t, payload = p.packet() {
		lines = append(lines, describe(payload))
	}
	return lines
}

func TestTheDeskAndABrokerHearOfTheDealsInWhichTheyAct(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, dealers)
	desk, voice, bob, gus := logIn(t, n, "desk"), resume(t, n, "voice", soup.Place{}), logIn(t, n, "bob"), logIn(t, n, "gus")
	voice.expect("contract OIL-JAN", "open", "contract GAS", "open", "account G1", "account D1")
	voice.until("opened")

	same(t, desk.heard(desk.open(msg.OpenDeal{Account: g1}, beta)), []string{`deal 1 by firm 4 account 4 user 13 id "mine" to 1`, "#1 done 0"})
	bob.heard(bob.quote(b1, 71))
	same(t, desk.heard(), []string{`quoted firm 2 at 71 id "mine"`})
	same(t, gus.heard(), []string{`deal 1 by firm 4 account 4 user 13 id "mine" to 1`, `quoted firm 2 at 71 id "mine"`})

	arranged := msg.OpenDeal{Form: msg.FormArranged, Account: g2, OtherAccount: d1, Value: msg.Decimal{Mantissa: 70}}
	same(t, voice.heard(voice.open(msg.OpenDeal{Account: g1}, beta), voice.open(arranged)), []string{"#1 refused not_permitted", "#2 refused not_permitted"})
	arranged.Account = g1
	same(t, voice.heard(voice.open(arranged)), []string{
		`deal 2 by firm 4 account 4 user 12 id "mine" to 1`, "booked account 4 buy 5@7000 with firm 5", "booked account 6 sell 5@7000 with firm 2",
		`traded firm 5 at 70 id "mine"`, `traded firm 5 at 70 id ""`, "#4 done 0",
	})
}

func TestAPrimeBrokerGetsItsClientsConfirmationsOfBookTradesAndTheirRevisions(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, dealers)
	ann, gus, prime, bob := logIn(t, n, "ann"), logIn(t, n, "gus"), logIn(t, n, "prime"), logIn(t, n, "bob")
	ann.heard(ann.buy(a1, "bid", 5, 50))
	gus.heard(gus.order(g1, "ask", msg.SideSell, 5, 50, msg.TIFDay))
	operate(t, n, func(b *msg.Commands) {
		*b.Revise(nobody, []msg.ReviseTrade{{Trade: 1, Contract: oil, Qty: 5, Price: 50, BuyAccount: a1, SellAccount: g1}}, nil) = msg.Revise{ReadAt: msg.Now(), Revision: msg.RevisionVoid}
	})
	same(t, prime.heard(), []string{"#0 accepted ask", "filled ask 5", "void account 4"})
	same(t, ann.heard(), []string{"filled bid 5", "void account 1"})
	same(t, bob.heard(), nil)
}

func operate(t *testing.T, n *nodetest.Node, write func(*msg.Commands)) {
	t.Helper()
	var b msg.Commands
	write(&b)
	if err := n.Venue.Do(&b); err != nil {
		t.Fatal(err)
	}
}

func TestALiveSessionHearsOfNewContractsAndFirms(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, watched)
	ann, viewer := logIn(t, n, "ann"), logIn(t, n, "view")
	operate(t, n, func(b *msg.Commands) {
		one := msg.Decimal{Mantissa: 1}
		*b.DefineContract(nobody) = msg.DefineContract{Contract: 3, Symbol: msg.NameOf("OIL-FEB"), Tick: one, Lot: one, ContractSize: one}
		for _, f := range []msg.DefineFirm{{}, {USPerson: msg.BoolTrue}, {Suspended: msg.BoolTrue}} {
			f.Firm, f.Name = 4, msg.NameOf("New")
			*b.DefineFirm(nobody) = f
		}
	})
	same(t, ann.heard(), []string{"contract OIL-FEB", "firm New", "firm New"})
	same(t, viewer.heard(), []string{"contract OIL-FEB"})
	same(t, resume(t, n, "bob", soup.Place{Next: 1}).line(), "contract OIL-JAN")
}
