package cluster

import "testing"

// restartInTurn restarts some nodes one at a time, as after a change to the venue file.
func (w *world) restartInTurn(numbers ...Number) {
	for _, n := range numbers {
		w.node(n).halt()
		w.start(n)
		w.trade()
	}
}

func TestThreeNodesBecomeFiveAndThenThreeAgain(t *testing.T) {
	w := tradingWorld(t, 3)
	w.configure(5)
	w.restartInTurn(1, 2, 3)
	w.start(4, 5)
	must(t, w.conclude())

	w.node(1).halt()
	w.node(2).halt()
	w.trade()
	w.start(1, 2)
	must(t, w.conclude())

	w.configure(3)
	w.restartInTurn(1, 2, 3)
	must(t, w.conclude())
	w.node(1).halt()
	w.trade()
	must(t, w.failure)
}

func TestEachNodeInTurnCanBeReplacedByAnEmptyOne(t *testing.T) {
	w := tradingWorld(t, 3)
	for _, n := range w.nodes {
		was := n.state.ID
		n.replaceDir("")
		n.start()
		if must(t, w.conclude()); n.state.ID == was {
			t.Errorf("node %d came back under its old id", n.number)
		}
	}
}

func TestAnEmptyNodeCannotHelpAStaleOneToLead(t *testing.T) {
	w := tradingWorld(t, 3)
	w.node(3).halt()
	w.trade()
	w.node(1).halt()
	w.node(2).replaceDir("")
	w.start(2, 3)
	if w.run(3 * foundingSteps); w.leader() != nil {
		t.Fatal(w.describe())
	}
	w.start(1)
	must(t, w.conclude())
}

func TestAClosedConnectionBringsAnElectionBeforeTheTimeOut(t *testing.T) {
	w := tradingWorld(t, 3)
	w.node(1).halt()
	lost := w.now
	if w.await("another node leads", func() bool { return w.leader() != nil }); w.now-lost >= electionTicks*stepsPerTick {
		t.Errorf("it took %d steps", w.now-lost)
	}
}

func TestOneBrokenConnectionDoesNotDeposeTheLeader(t *testing.T) {
	w := tradingWorld(t, 3)
	term := w.leader().status.Term
	w.network.block(func(l link) bool { return l == link{1, 2} })
	w.node(2).replica.lose(1)
	if w.run(10 * electionTicks * stepsPerTick); w.leader() != w.node(1) || w.leader().status.Term != term {
		t.Error(w.describe())
	}
}

// The state file is saved after the journal, so a crash can leave it two changes of membership
// behind. Two of the three voters that it names would be a majority without the other three nodes.
func TestANodeThatCrashedTwoChangesBehindCannotSplitTheCluster(t *testing.T) {
	w := newWorld(t, 1, 5)
	w.start(1, 2, 3)
	w.await("three nodes vote", func() bool { return len(w.node(2).state.Voters) == 3 })
	w.trade()
	before := readState(t, w.node(2).dir)
	mend := w.network.block(apart(3))
	w.start(4, 5)
	w.await("five nodes vote", func() bool { return len(w.node(4).state.Voters) == 5 && len(w.node(2).state.Voters) == 5 })
	w.node(2).halt()
	writeState(t, w.node(2).dir, before)
	mend()
	mend = w.network.block(apart(2, 3))
	w.trade()
	w.start(2)
	w.run(10 * electionTicks * stepsPerTick)
	mend()
	must(t, w.conclude())
}
