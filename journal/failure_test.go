package journal

import (
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// failOnce returns a disk that, once armed, fails the next operation of the given name.
func failOnce(name string, cause error) (d testDisk, armed *atomic.Bool) {
	armed = new(atomic.Bool)
	return testDisk{hook: func(op operation) error {
		if op.name == name && armed.CompareAndSwap(true, false) {
			return cause
		}
		return nil
	}}, armed
}

func wantStopped(t *testing.T, j *Journal, cause error) {
	t.Helper()
	for _, err := range []error{j.Commit(), appendSample(j, 1), j.Commit(), j.Close()} {
		wantError(t, err, j.dir, "restart")
		if !errors.Is(err, cause) {
			t.Fatalf("got %v, want %v", err, cause)
		}
	}
}

func TestNothingIsAcknowledgedAfterOneFailedSync(t *testing.T) {
	dir := t.TempDir()
	d, armed := failOnce("syncMapped", unix.EIO)
	j := openTest(t, d, dir, Options{})
	appendSamples(t, j, 1, smallData)
	must(t, j.Commit())
	appendSamples(t, j, 1, smallData)
	armed.Store(true)
	wantStopped(t, j, unix.EIO)
	if m, _ := parseMark(capture(t, dir)[markName]); m.acked != 1 || m.synced != 1 {
		t.Fatalf("got mark %+v, want it left at 1", m)
	}

	// Entry 2 is readable, but the kernel may have given up on writing its page.
	var rewritten atomic.Bool
	wantLast(t, testDisk{hook: func(op operation) error {
		if op == (operation{"write", segmentPath(dir, 1), offsetOf(2), offsetOf(3)}) {
			rewritten.Store(true)
		}
		return nil
	}}, dir, 2)
	if !rewritten.Load() {
		t.Fatal("recovery trusted a page whose sync had failed")
	}
}

func TestAFailedBackgroundSyncStopsTheJournal(t *testing.T) {
	for _, c := range []struct {
		ack       Ack
		operation string
	}{{AckMemory, "syncMapped"}, {AckMemory, "sync"}, {AckDisk, "writeBack"}, {AckDisk, "sync"}} {
		for _, cause := range []error{unix.EIO, unix.ENOSPC} {
			d, armed := failOnce(c.operation, cause)
			j, err := open(d, 0, t.TempDir(), Options{Ack: c.ack, SegmentBytes: tinyBytes}, nil)
			must(t, err)
			armed.Store(true)
			await(t, "the journal stops", func() bool { return appendSample(j, smallData) != nil })
			wantStopped(t, j, cause)
		}
	}
}

func TestAnInterruptedCallIsRetried(t *testing.T) {
	d, armed := failOnce("syncMapped", unix.EINTR)
	j := openTest(t, d, t.TempDir(), Options{})
	armed.Store(true)
	appendSamples(t, j, 1, smallData)
	must(t, j.Commit())
}

// fill commits entries until the journal refuses one, and returns the last it acknowledged.
func fill(j *Journal, dataBytes int) Index {
	for {
		last := j.current.last
		if appendSample(j, dataBytes) != nil || j.Commit() != nil {
			return last
		}
	}
}

func TestAFullDiskStopsTheJournalOnlyWhenItsRoomIsUsed(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		dir := t.TempDir()
		d := testDisk{hook: func(op operation) error {
			if op.name == "allocate" && op.to > 2*chunkBytes {
				return unix.ENOSPC
			}
			return nil
		}}
		j := openTest(t, d, dir, Options{Ack: ack})
		last := fill(j, 100_000)
		if last != 20 {
			t.Fatalf("%d entries were taken, want the 20 that fit", last)
		}
		wantError(t, j.Commit(), "disk is full", seg(1), "free some space")
		wantStopped(t, j, unix.ENOSPC)
		wantLast(t, rebooted, dir, last)
	})
}

func TestADiskThatWasFullOnlyAheadOfTheWriterDoesNoHarm(t *testing.T) {
	d, armed := failOnce("allocate", unix.ENOSPC)
	j := openTest(t, d, t.TempDir(), Options{SegmentBytes: tinyBytes})
	armed.Store(true)
	await(t, "an allocation fails", func() bool {
		must(t, appendSample(j, smallData))
		// Let the preparer get ahead, so that the writer is never the one waiting.
		await(t, "the preparer rests", func() bool {
			job, _ := j.nextJob()
			return !armed.Load() || job.segment == nil
		})
		return !armed.Load()
	})
	appendSamples(t, j, 10, smallData)
	must(t, j.Close())
}

func TestAFailureAtAnyStepOfOpenLeavesTheJournalRecoverable(t *testing.T) {
	torn := crashed(t, oneSegment, 2, 2).flipped(seg(1), offsetOf(4))
	for last, im := range map[Index]image{0: {}, 3: torn} {
		for failAt, done := int64(1), false; !done; failAt++ {
			dir := im.restore(t, t.TempDir())
			var steps atomic.Int64
			j, err := open(testDisk{hook: func(operation) error {
				if steps.Add(1) == failAt {
					return unix.ENOSPC
				}
				return nil
			}}, never, dir, oneSegment, nil)
			if done = err == nil; done {
				kill(t, j)
			} else {
				wantError(t, err, "disk is full", dir)
			}
			wantLast(t, testDisk{}, dir, last)
		}
	}
}

func TestAFaultOnAMappedPageIsAnError(t *testing.T) {
	for _, name := range []string{seg(1), markName} {
		j := openTest(t, testDisk{}, t.TempDir(), Options{Ack: AckMemory, SegmentBytes: 4096})
		must(t, os.Truncate(filepath.Join(j.dir, name), 0))
		wantError(t, errors.Join(appendSample(j, 1), j.Commit()), name, "refused a mapped page")
		wantError(t, appendSample(j, 1), name)
	}
}

func TestAckMemorySyncsInTheBackgroundEachTimeItGoesQuiet(t *testing.T) {
	j, err := open(testDisk{}, time.Millisecond, t.TempDir(), Options{Ack: AckMemory}, nil)
	must(t, err)
	for round := range Index(5) {
		appendSamples(t, j, 3, smallData)
		await(t, "the mark says synced", func() bool {
			m, _, err := readMark(filepath.Join(j.dir, markName))
			must(t, err)
			return m.synced == 3*(round+1)
		})
	}
	must(t, j.Close())
}

func TestACommitIsOneSyncOfOnlyTheNewBytes(t *testing.T) {
	var syncs []operation
	j := openTest(t, testDisk{hook: func(op operation) error {
		if op.name == "syncMapped" {
			syncs = append(syncs, op)
		}
		return nil
	}}, t.TempDir(), Options{})
	for _, batch := range []int{3, 0, 2} {
		appendSamples(t, j, batch, smallData)
		must(t, j.Commit())
	}
	if len(syncs) != 2 || syncs[1].from != offsetOf(4) || syncs[1].to != offsetOf(6) {
		t.Fatalf("got syncs %+v", syncs)
	}
}
