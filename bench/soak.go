package bench

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/procfs"
	"github.com/outcry/outcry/journal"
)

// soakFigures follow a served venue under a steady load. The baseline of each interval is the first.
type soakFigures struct {
	load
	spikeFigures
	Segments  int        `json:"segments"`
	Intervals []interval `json:"intervals"`
}

type interval struct {
	EndSeconds float64 `json:"end_seconds"`
	// AnonymousBytes is the server's resident memory less its mapped files, and ResidentBytes all of it.
	AnonymousBytes int64 `json:"anonymous_bytes"`
	ResidentBytes  int64 `json:"resident_bytes"`
	Snapshots      int   `json:"snapshots"` // so far
	times
}

func (r *runner) soak(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// The load goes out in stretches of at most a second, each made ready while the one before is sent.
	const intervals = 20
	stretches := int((r.SoakFor/intervals + time.Second - 1) / time.Second) // in an interval
	count := max(1, int(r.SoakFor.Seconds()*float64(r.SoakPerSecond))/intervals/stretches)
	total := intervals * stretches * count

	file := usualMarket.file(config.AckMemory, r.Tuning)
	if every := total / 5; every < int(config.Default().Journal.SnapshotEvery) { // or a short soak would meet neither
		file.text += fmt.Sprintf("[journal]\nsnapshot_every = %d\nsegment_size = \"%dMiB\"\n", every, max(2, every>>14))
	}
	s, err := r.serve(ctx, file, nil)
	if err != nil {
		return err
	}
	defer s.stop()
	plain, scripts := newPlainBook(usualMarket), make(chan *script, 1)
	go func() {
		defer close(scripts)
		for flow, made := newWorkload(r.Seed), 0; made < total; made += count {
			messages := flow.take(count)
			plain.run(messages)
			select {
			case scripts <- newScript(messages):
			case <-ctx.Done():
				return
			}
		}
	}()
	figures, whole, began := new(soakFigures), latency.NewRecorder(), time.Now()
	stretch, spikes := latency.NewRecorder(), newSpikeSorter()
	for range intervals {
		times := latency.NewRecorder()
		for range stretches {
			if s.script = <-scripts; s.script == nil {
				return ctx.Err()
			}
			sending := cmp.Or(s.keepAlive(), s.openLoop(stretch, float64(r.SoakPerSecond), count))
			snapshots, err := journal.Snapshots(s.data)
			if err := cmp.Or(sending, err); err != nil {
				return err
			}
			times.Absorb(stretch)
			spikes.take(stretch, len(snapshots))
			stretch.Reset()
		}
		whole.Absorb(times)
		now := interval{EndSeconds: time.Since(began).Seconds(), Snapshots: spikes.snapshots, times: timesOf(times)}
		now.AnonymousBytes, now.ResidentBytes = procfs.Host.Resident(s.process.Pid)
		figures.Intervals = append(figures.Intervals, now)
		r.say("%.0f s: %d MiB, p50 %.0f µs, p99 %.0f µs, max %.0f µs, %d snapshots",
			now.EndSeconds, now.AnonymousBytes>>20, micros(now.P50), micros(now.P99), micros(now.Max), now.Snapshots)
	}
	figures.load = load{float64(r.SoakPerSecond), float64(total) / time.Since(began).Seconds(), timesOf(whole)}
	figures.spikeFigures = spikes.finish()
	if err := s.finish(plain.tally); err != nil {
		return err
	}
	s.stop()
	r.say("checking the journal")
	left, err := journal.Read(s.data, func(journal.Entry) error { return ctx.Err() })
	figures.Segments, r.report.Soak = left.Segments, figures
	return err
}
