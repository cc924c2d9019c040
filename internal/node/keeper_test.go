package node_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/journal"
)

// keepBidding rests orders named 1, 2 and so on until stop is called. acknowledged counts them.
func (n *loneNode) keepBidding() (acknowledged *atomic.Int64, stop func()) {
	acknowledged = new(atomic.Int64)
	var stopping atomic.Bool
	var running sync.WaitGroup
	running.Go(func() {
		const most = 15_000 // within the limit on orders
		for id := 1; id < most && !stopping.Load(); id++ {
			if answer := n.try(nthBid(id)); !strings.HasPrefix(answer, "200 ") {
				n.t.Errorf("order %d: %s", id, answer)
				return
			}
			acknowledged.Add(1)
		}
	})
	stop = func() { stopping.Store(true); running.Wait() }
	n.t.Cleanup(stop)
	return acknowledged, stop
}

func nthBid(id int) httpCall {
	return httpCall{user: "ann", route: "POST /v1/orders", body: oilOrder("A1", fmt.Sprint(id), "buy", "1", "1")}
}

func (n *loneNode) openBids() (lots int64) {
	n.t.Helper()
	_, after, _ := strings.Cut(n.ask("ann", "GET /v1/accounts/A1", ""), `"open_buy":"`)
	_, err := fmt.Sscanf(after, "%d", &lots)
	n.must(err)
	return lots
}

func TestSnapshotsComeByThemselvesWhileTradingGoesOn(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile("journal.snapshot_every = 50"))
	acknowledged, stop := n.keepBidding()
	n.eventually("there are three snapshots", func() bool { return len(n.snapshots()) >= 3 })
	stop()
	n.stop()

	var checkpoints []uint64
	_, err := appliance.Replay(n.path, appliance.ToTheEnd, func(events msg.EventRun) {
		for e := range events.All() {
			if m := e.Message(); m.Template() == msg.CheckpointID {
				checkpoints = append(checkpoints, m.Checkpoint().After)
			}
		}
	}, nil)
	n.must(err)
	for i, previous := 0, uint64(0); i < len(checkpoints); i, previous = i+1, checkpoints[i] {
		if checkpoints[i] < previous+50 {
			t.Errorf("checkpoints came after commands %v", checkpoints)
		}
	}
	n = n.serve(loneFile())
	if n.began() < 150 || n.openBids() != acknowledged.Load() {
		t.Errorf("it began at command %d, and has %d of %d orders", n.began(), n.openBids(), acknowledged.Load())
	}
}

func TestTheCopyKeepsUpWhenSeveralDaysPassAtOnce(t *testing.T) {
	t.Parallel()
	p := newPast(t)
	n := p.serve(loneFile())
	var days msg.Commands
	for later := range msg.Date(3) {
		days.NewDay(msg.Party{}).Date = farDay + 2 + later
	}
	n.must(n.Venue.Do(&days))
	n.snapshot()
	if strings.Contains(n.Log(), "passing over") {
		t.Errorf("the snapshot before was of no use:\n%s", n.Log())
	}
	n.same("the days' files", n.files("streams/2*"), []string{filepath.Join(n.path, "streams/22000104"), filepath.Join(n.path, "streams/22000105")})
}

func TestNothingIsRemovedOrArchivedUnlessTheFileSaysSo(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile(`journal.segment_size = "1KiB"`, "journal.archive = false"))
	for range 4 {
		n.cross()
		n.snapshot()
	}
	n.stop()
	before, segments := n.snapshots(), len(n.files("journal/*.seg"))
	n.same("snapshots and archives", []int{len(before), len(n.files("journal/*.zst"))}, []int{4, 0})

	n = n.serve(loneFile("journal.keep_snapshots = 2"))
	n.snapshot()
	n.eventually("the first run's segments are archived", func() bool { return len(n.files("journal/*.zst")) >= segments })
	n.same("the snapshots before the newest", n.snapshots()[1:], before[:1])
	n.stop()
	n = n.copyFor(t, "snapshots").serve(loneFile())
	n.mentions(n.ask("ann", "GET /v1/accounts/A1", ""), `"net":"4"`)
}

func TestABackupTakenAmidSnapshotsAndArchivingHasEveryAcknowledgedOrder(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile(`journal.segment_size = "4KiB"`, "journal.snapshot_every = 20", "journal.keep_snapshots = 2"))
	acknowledged, stop := n.keepBidding()
	n.eventually("a segment is archived", func() bool { return len(n.files("journal/*.zst")) > 0 })
	backups := map[dataDir]int64{}
	for range 3 {
		to, least := newDataDir(t), acknowledged.Load()
		var demand sync.WaitGroup
		demand.Go(func() { n.try(httpCall{user: "ops", route: "POST /v1/snapshot", body: "{}"}) })
		copied, err := journal.Backup(n.path, to.path, nil)
		demand.Wait()
		n.must(err)
		n.same("snapshots left out", copied.LeftOut, []error(nil))
		backups[to] = least
	}
	stop()
	for d, least := range backups {
		served := d.serve(loneFile())
		if served.openBids() < least || strings.Contains(served.Log(), "passing over") {
			t.Errorf("the copy has %d of %d orders:\n%s", served.openBids(), least, served.Log())
		}
		served.cross()
	}
}

func TestASnapshotThatCannotBeWrittenDoesNotStopTrading(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile())
	obstacle := filepath.Join(n.path, "snapshots")
	n.must(os.Symlink("nowhere", obstacle))
	n.mentions(n.try(httpCall{user: "ops", route: "POST /v1/snapshot", body: "{}"}), "503 ", obstacle)
	n.cross()
	n.eventually("the failure is logged", func() bool { return strings.Contains(n.Log(), "snapshots or archives have failed") })
	n.stop()

	n = n.serve(loneFile("journal.snapshot_every = 5")) // so that the start tries too
	n.cross()
	n.must(os.Remove(obstacle))
	n.snapshot()
	n.mentions(n.ask("ann", "GET /v1/accounts/A1", ""), `"net":"2"`)
}

func TestASnapshotIsNeverAheadOfTheDiskWhenRepliesAre(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile(`venue.ack = "memory"`))
	for range 2 {
		n.cross()
		n.snapshot()
		if at, synced := n.snapshots()[0], n.Synced(); at > synced {
			t.Fatalf("there is a snapshot at entry %d, and the disk has %d", at, synced)
		}
	}
}
