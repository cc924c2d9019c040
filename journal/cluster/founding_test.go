package cluster

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/internal/simdisk"
)

const foundingSteps = foundingTicks * stepsPerTick

// loneHistory returns the directory of a venue that has traded alone.
func loneHistory(t *testing.T, seed uint64) string {
	n := newWorld(t, seed, 1).node(1)
	n.serveAlone()
	must(t, n.world.failure)
	return n.dir
}

// tradingWorld returns a cluster, led by node 1, in which every node votes and has traded.
func tradingWorld(t *testing.T, size int) *world {
	w := newWorld(t, 1, size)
	w.startAll()
	must(t, w.conclude())
	return w
}

func copyOf(t *testing.T, dir string) string {
	to := filepath.Join(simdisk.TempDir(t), "copy")
	must(t, os.CopyFS(to, os.DirFS(dir)))
	return to
}

func entriesOf(t *testing.T, dir string) (all []entrySum) {
	_, err := journal.Read(dir, func(e journal.Entry) error {
		all = append(all, sumOf(e))
		return nil
	})
	must(t, err)
	return all
}

// expectBeginning checks that every node's journal begins with a directory's.
func (w *world) expectBeginning(dir string) {
	w.t.Helper()
	want := entriesOf(w.t, dir)
	for _, n := range w.nodes {
		if got := entriesOf(w.t, n.dir); len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
			w.t.Errorf("node %d's journal does not begin with the history", n.number)
		}
	}
}

// expectRefusal starts a node, and waits for it to stop with some words.
func (n *node) expectRefusal(words string) {
	w := n.world
	w.t.Helper()
	n.start()
	w.await("the node stops", func() bool { return !n.up() })
	if n.stoppedBy == nil || !strings.Contains(n.stoppedBy.Error(), words) {
		w.t.Fatalf("node %d stopped with %v, want %q", n.number, n.stoppedBy, words)
	}
}

func (w *world) founded() bool {
	return slices.ContainsFunc(w.nodes, func(n *node) bool { return n.state.Cluster != 0 })
}

func TestNodesThatAreAllPresentFoundAClusterWithoutWaiting(t *testing.T) {
	for _, size := range []int{3, 5} {
		w := newWorld(t, 1, size)
		w.startAll()
		if w.await("every node votes", w.whole); w.now >= foundingSteps {
			t.Errorf("%d nodes took %d steps", size, w.now)
		}
		must(t, w.conclude())
	}
}

func TestAMajorityFoundsAClusterAfterTheWaitAndTheRestJoinLater(t *testing.T) {
	w := newWorld(t, 1, 3)
	w.start(2, 3)
	if w.await("a cluster is founded", w.founded); w.now < foundingSteps-stepsPerTick {
		t.Errorf("founded after only %d steps", w.now)
	}
	w.trade()
	w.start(1)
	must(t, w.conclude())
}

func TestAMinorityNeverFoundsACluster(t *testing.T) {
	w := newWorld(t, 1, 5)
	w.start(1, 2)
	if w.run(3 * foundingSteps); w.founded() || IsMember(w.node(1).dir) {
		t.Error(w.describe())
	}
}

func TestALoneHistoryFoundsTheClusterWhicheverNodeHoldsIt(t *testing.T) {
	history := loneHistory(t, 7)
	for holder := range Number(3) {
		w := newWorld(t, 1, 3)
		w.node(holder + 1).replaceDir(history)
		w.startAll()
		must(t, w.conclude())
		w.expectBeginning(history)
	}
}

func TestIdenticalCopiesOfALoneDirectoryFormOneCluster(t *testing.T) {
	history, w := loneHistory(t, 7), newWorld(t, 1, 3)
	for _, n := range w.nodes {
		n.replaceDir(history)
	}
	w.startAll()
	must(t, w.conclude())
	w.expectBeginning(history)
}

func TestASecondHistoryIsRefusedAndLeftAsItWas(t *testing.T) {
	histories := []string{loneHistory(t, 7), loneHistory(t, 8)}
	slices.SortFunc(histories, func(a, b string) int { return len(entriesOf(t, a)) - len(entriesOf(t, b)) })
	w := newWorld(t, 1, 3)
	shorter := w.node(1)
	shorter.replaceDir(histories[0])
	w.node(2).replaceDir(histories[1])
	w.startAll()
	shorter.expectRefusal("holds a history that the running cluster did not start from; nothing was changed")
	if IsMember(shorter.dir) || !slices.Equal(entriesOf(t, shorter.dir), entriesOf(t, histories[0])) {
		t.Error("the refused directory was changed")
	}
	shorter.replaceDir("")
	shorter.start()
	must(t, w.conclude())
	w.expectBeginning(histories[1])
}

func TestABackupOfAMemberFoundsANewClusterThatIgnoresTheOldMembership(t *testing.T) {
	backup := filepath.Join(simdisk.TempDir(t), "backup")
	_, err := journal.Backup(tradingWorld(t, 5).node(2).dir, backup, nil)
	must(t, err)
	if !slices.ContainsFunc(entriesOf(t, backup), func(e entrySum) bool { return e.kind == membershipEntry }) {
		t.Fatal("the backup holds no change of membership")
	}
	w := newWorld(t, 2, 3)
	w.node(3).replaceDir(backup)
	w.startAll()
	must(t, w.conclude())
	w.expectBeginning(backup)
}

func TestAMemberOfAnotherClusterStopsWithItsJournalUnchanged(t *testing.T) {
	other := tradingWorld(t, 3).node(3)
	other.halt()
	w := newWorld(t, 2, 3)
	w.start(1, 2)
	w.trade()
	w.node(3).replaceDir(other.dir)
	w.node(3).foreign = true
	w.node(3).expectRefusal("most nodes belong to another cluster")
	if !slices.Equal(entriesOf(t, w.node(3).dir), entriesOf(t, other.dir)) {
		t.Error("its journal was changed")
	}
}

func TestAFounderThatCrashesHalfWayCanStillJoinTheOthers(t *testing.T) {
	for _, history := range []string{"", loneHistory(t, 7)} {
		for operations, founded := 0, false; !founded; operations++ {
			w := newWorld(t, uint64(operations), 3)
			for _, n := range w.nodes {
				n.replaceDir(history)
			}
			w.startAll()
			founder := w.node(1)
			founder.disk.Schedule(simdisk.Kill, operations)
			w.await("the founder is killed", func() bool { return !founder.up() })
			saved, err := loadState(founder.dir)
			must(t, err)
			if founded = saved.Cluster != 0; !founded {
				w.await("the others found a cluster", func() bool { return w.leader() != nil })
			}
			founder.start()
			must(t, w.conclude())
		}
	}
}

func TestTheWaitForTheLastNodeBeginsWhenAMajorityIsInTouch(t *testing.T) {
	history, w := loneHistory(t, 7), newWorld(t, 1, 3)
	w.node(3).replaceDir(history)
	w.start(1)
	w.run(2 * foundingSteps)
	w.start(2)
	w.run(foundingSteps / 2)
	w.start(3)
	must(t, w.conclude())
	w.expectBeginning(history)
}

func TestHistoriesThatDifferOnlyBeforeALeadersEmptyEntryAreToldApart(t *testing.T) {
	w := newWorld(t, 1, 3)
	for i, data := range []string{"one history", "another"} {
		n := w.nodes[i]
		j, err := journal.Open(n.dir, journal.Options{SegmentBytes: 4096}, nil)
		must(t, err)
		_, err = j.Append(1, dataEntry, []byte(data))
		must(t, err)
		_, err = j.Append(2, emptyEntry)
		must(t, err)
		must(t, j.Close())
		n.start()
	}
	if one, other := w.node(1).replica.state.Origin, w.node(2).replica.state.Origin; one == other {
		t.Errorf("both have the origin %+v", one)
	}
}
