package appliance_test

import (
	"fmt"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestOnlyWhatChangedInTheFileIsJournaled(t *testing.T) {
	s := newSite(t)
	before := s.Seq()
	s.restart()
	s.expect("Restart")
	if added := s.Seq() - before; added != 2 {
		t.Errorf("%d commands were journaled, want the restart and the time", added)
	}
	edits := []string{`symbol = "X"`, `symbol = "X", min_qty = "2"`, "secret-for-op", "new-secret-for-op"}
	s.restart(edits...)
	s.expect("Restart", "DefineContract", "DefineUser")
	if s.Directory.Authenticate([]byte("a-secret-for-op")) != nil || s.Directory.Authenticate([]byte("a-new-secret-for-op")) == nil {
		t.Error("the new secret has not taken the old one's place")
	}
	s.restart(edits...)
	s.expect("Restart")
}

func TestAPushedLimitLastsUntilTheFileChangesIt(t *testing.T) {
	s := newSite(t)
	s.pushLimit(300)
	s.restart(`name = "A"`, `name = "A", cti = 2`)
	s.expect("Restart", "DefineAccount")
	s.expectCredit("limit 300 held 0 used 0")
	s.restart(`"1000"`, `"2000"`)
	s.expectCredit("limit 2000 held 0 used 0")
}

func TestWhatLeavesTheFileIsDisabledUntilItReturns(t *testing.T) {
	for entry, c := range map[string]struct{ definition, reason string }{
		productY: {"DefineContract", "unknown_symbol"},
		accountB: {"DefineAccount", "unknown_account"},
		userAnn:  {"DefineUser", "not_permitted"},
	} {
		t.Run(c.definition, func(t *testing.T) {
			s := newSite(t)
			s.order("ann", "B", "old", "Y", 1, 10)
			s.order("", "A", "bystander", "X", 1, 10)
			s.restart(entry, "")
			s.expect("Restart", "cancelled old disabled", c.definition)
			s.restart(entry, "")
			s.order("ann", "B", "new", "Y", 1, 10)
			s.expect("Restart", "refused new "+c.reason)
			if admitted := s.Directory.Authenticate([]byte("a-secret-for-ann")) != nil; admitted == (entry == userAnn) {
				t.Errorf("ann's secret is accepted: %v", admitted)
			}
			s.restart()
			s.order("ann", "B", "new", "Y", 1, 10)
			s.order("ann", "A", "sell", "Y", -1, 10)
			s.expect("Restart", c.definition, "trade 1@10")
		})
	}
}

func TestAFileThatCannotApplyJournalsNothing(t *testing.T) {
	const fixed = `product "X": the journal has it with tick 1 and lot 1, which cannot change; restore them, or list the new terms under a new symbol`
	for _, c := range []struct {
		edits []string
		want  string
	}{
		{[]string{`"X", tick = "1"`, `"X", tick = "0.5"`, `"keep"`, `"cancel"`}, fixed},
		{[]string{`"X", tick = "1"`, `"X", tick = "1", lot = "2"`, `"1000"`, `"5"`}, fixed},
		{
			[]string{productY, "", "contracts = 4", "contracts = 1"},
			"with those since removed, the venue has had 2 contracts and 2 accounts; raise limits.contracts and limits.accounts to at least that",
		},
	} {
		s := newSite(t)
		s.order("", "A", "a", "X", 1, 10)
		before := s.Seq()
		s.open(c.edits...)
		if err := s.Resume(); err == nil || err.Error() != c.want {
			t.Errorf("got %v, want %s", err, c.want)
		}
		if s.open(); s.Seq() != before {
			t.Errorf("the journal went from command %d to %d", before, s.Seq())
		}
	}
}

func TestAnotherSpellingOfTheSameFileChangesNothing(t *testing.T) {
	s := newSite(t)
	s.restart(`tick = "1"`, `tick = "1.00", margin_rate = "1.0"`, `"1000"`, `"1000.0"`)
	s.expect("Restart")
}

func TestLimitsCanBeRaisedAndLoweredUnderRestingOrders(t *testing.T) {
	s := newSite(t)
	bid := func(from, to msg.Price) {
		for price := from; price <= to; price++ {
			s.order("", "B", fmt.Sprint(price), "X", 1, price)
		}
	}
	bid(1, 5)
	s.expect("refused 5 orders_full")

	s.restart("orders = 4, levels = 4", "orders = 300, levels = 100000")
	bid(5, 301)
	s.expect("Restart", "SetLimits", "refused 301 orders_full")

	s.restart()
	bid(301, 301)
	s.order("", "A", "sell", "X", -2, 299)
	s.expect("Restart", "SetLimits", "refused 301 orders_full", "trade 1@300", "trade 1@299")

	s.restart(`"keep"`, `"cancel"`)
	if len(s.events) != 298+1 {
		t.Errorf("%d events, want 298 cancellations and the restart", len(s.events))
	}
	s.events = nil
	bid(1, 5)
	s.expect("refused 5 orders_full")
}

func TestScalingMarginAndCreditTogetherCancelsNothing(t *testing.T) {
	s := newSite(t)
	s.order("ann", "A", "a", "X", 10, 100)
	s.restart(`symbol = "X"`, `symbol = "X", margin_rate = "2"`, `"1000"`, `"2000"`)
	s.expect("Restart", "SetCreditLimit", "DefineContract")
	s.expectCredit("limit 2000 held 2000 used 0")
	s.restart()
	s.expect("Restart", "DefineContract", "SetCreditLimit")
	s.expectCredit("limit 1000 held 1000 used 0")
}

func TestMovingMarginBetweenContractsCancelsNothing(t *testing.T) {
	for _, c := range []struct{ x, y string }{{"1.5", "0.5"}, {"0.5", "1.5"}} {
		s := newSite(t)
		s.order("ann", "A", "x", "X", 5, 100)
		s.order("ann", "A", "y", "Y", 5, 100)
		s.restart(`symbol = "X"`, `symbol = "X", margin_rate = "`+c.x+`"`, `symbol = "Y"`, `symbol = "Y", margin_rate = "`+c.y+`"`)
		s.expect("Restart", "DefineContract", "DefineContract")
		s.expectCredit("limit 1000 held 1000 used 0")
	}
}
