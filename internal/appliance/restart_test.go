package appliance_test

import (
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
)

func TestOnRestartKeepsOrCancelsRestingOrders(t *testing.T) {
	s := newSite(t)
	s.order("ann", "A", "a", "X", 3, 10)
	s.restart()
	s.expect("Restart")
	s.expectCredit("limit 1000 held 30 used 0")

	s.restart(`"keep"`, `"cancel"`)
	s.expect("cancelled a restart", "Restart")

	// The cancellation is in the journal, so going back to keep does not undo it.
	s.restart()
	s.expectCredit("limit 1000 held 0 used 0")
}

func TestTradingGoesOnAfterEachRecovery(t *testing.T) {
	s := newSite(t)
	for i, id := range []string{"first", "second"} {
		s.order("ann", "A", id, "X", 2, msg.Price(10+i))
		s.order("ann", "B", id, "X", -1, msg.Price(10+i))
		before := s.Seq()
		if s.open(); s.Seq() != before {
			t.Fatalf("recovered to command %d, want %d", s.Seq(), before)
		}
		s.must(s.Resume())
	}
	s.order("ann", "B", "last", "X", -2, 10)
	s.expect("Restart", "trade 1@11", "trade 1@10")
}

func TestReplayAndRecoveryReachTheLiveHash(t *testing.T) {
	s := newSite(t)
	hashes := map[sequencer.Seq]venue.Hash{}
	hash := func() venue.Hash {
		sum, err := s.Hash()
		s.must(err)
		return sum
	}
	for _, step := range []func(){
		func() { s.order("ann", "A", "a", "X", 10, 50) },
		func() { s.order("ann", "A", "a", "X", 10, 50) },
		func() { s.order("ann", "B", "b", "X", -4, 50) },
		func() { s.order("ann", "A", "y", "Y", 1, 50) },
		func() { s.pushLimit(500) },
		func() { s.restart(userAnn, "", "orders = 4", "orders = 9") },
	} {
		step()
		hashes[s.Seq()] = hash()
	}
	last := s.Seq()
	if s.open(); hash() != hashes[last] {
		t.Error("recovery reached another state")
	}
	s.stop()
	hashes[appliance.ToTheEnd] = hashes[last]
	for until, want := range hashes {
		got, err := appliance.Replay(s.data, until, func(msg.EventRun) {}, nil)
		if s.must(err); got.Hash != want || got.Last != min(until, last) {
			t.Errorf("replay until %d ended at %d with %v, want %v", until, got.Last, got.Hash, want)
		}
	}
}

func TestSinksSeeTheRecoveredEvents(t *testing.T) {
	s := newSite(t)
	s.order("ann", "A", "a", "X", 1, 10)
	s.order("ann", "B", "b", "X", -1, 10)
	s.stop()
	s.events = nil
	var err error
	s.Appliance, err = appliance.Open(s.options())
	s.must(err)
	s.expect(slices.Concat(
		[]string{"SetLimits", "DefineVenue", "DefineProduct", "DefineProduct", "DefineContract", "DefineContract", "DefineFirm"},
		slices.Repeat([]string{"DefineAccount", "SetCreditLimit"}, 2), []string{"DefineUser", "DefineUser", "trade 1@10"},
	)...)
}

func TestMustBeNewRefusesAJournalAndLeavesItUsable(t *testing.T) {
	s := newSite(t)
	s.stop()
	o := s.options()
	o.MustBeNew = true
	if _, err := appliance.Open(o); err == nil || err.Error() != s.data+" already holds a journal; name a new or empty directory" {
		t.Errorf("got %v", err)
	}
	s.restart()
	s.expect("Restart")
}
