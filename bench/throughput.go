package bench

import (
	"cmp"
	"context"
	"fmt"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/tuning"
)

// A rate is a median, beside that of a baseline measured in turn with it.
type rate struct {
	PerSecond         float64 `json:"per_second"`
	Baseline          string  `json:"baseline"`
	BaselinePerSecond float64 `json:"baseline_per_second"`
	Ratio             float64 `json:"ratio"`
}

func rateOf(perSecond float64, baseline string, baselinePerSecond float64) rate {
	return rate{perSecond, baseline, baselinePerSecond, perSecond / baselinePerSecond}
}

// pipelineFigures are of the whole way of a command in one process: ring, risk checks, book, mapped journal and events.
type pipelineFigures struct {
	rate
	AllocsPerCommand float64 `json:"allocs_per_command"`
	pacedFigures
}

// fixedPerSecond is the offered load for the pipeline's latency, the same everywhere so that machines can be compared.
const fixedPerSecond = 200_000

// throughput measures the book, the pipeline and the replay, each of which is the next one's baseline.
func (r *runner) throughput(ctx context.Context) error {
	t, err := r.newTrial(usualMarket, r.messages)
	if err != nil {
		return err
	}
	var plain, books, replays []float64
	var live paces
	steps := []func() error{func() error {
		var want tally
		plain = append(plain, perSecond(t.length, func() { want = newPlainBook(usualMarket).run(r.messages) }))
		rate, err := timeBook(r.messages, want)
		books = append(books, rate)
		return err
	}}
	if r.wants("replay") {
		steps = append(steps, r.liveAndReplayed(t, &live, &replays))
	} else if r.wants("pipeline") {
		steps = append(steps, r.round(t, r.data(), &live))
	}
	if err := r.inTurn(ctx, "at full speed", steps...); err != nil {
		return err
	}
	r.report.Book = new(rateOf(median(books), "plain Go book", median(plain)))
	if r.wants("replay") {
		r.report.Replay = new(rateOf(median(replays), "pipeline", live.perSecond()))
	}
	if r.wants("pipeline") {
		figures := &pipelineFigures{rate: rateOf(live.perSecond(), "book", median(books))}
		figures.AllocsPerCommand = live.median(func(p pace) float64 { return p.allocations })
		figures.pacedFigures, err = r.paced(ctx, t, fixedPerSecond)
		r.report.Pipeline = figures
	}
	return err
}

func timeBook(messages []bare.Message, want tally) (float64, error) {
	var got tally
	space := make([]bare.Report, 256)
	engine, err := bare.Open(uint32(usualMarket.orders), func(written []bare.Report) []bare.Report {
		for i := range written {
			if report := &written[i]; report.Outcome == bare.Traded {
				got.add(report.Price, book.Lots(report.Qty))
			}
		}
		return space
	})
	if err != nil {
		return 0, err
	}
	defer func() { _ = engine.Close() }()
	_ = tuning.Prefault(engine.Memory()) // without it the first touches are timed too
	rate := perSecond(len(messages), func() { engine.Run(messages) })
	return rate, check("book", got, want)
}

// liveAndReplayed returns a step that runs a trial at full speed, and then replays the journal that it left.
func (r *runner) liveAndReplayed(t *trial, live *paces, replays *[]float64) func() error {
	return func() error {
		p, err := r.open(t, r.data())
		if err != nil {
			return err
		}
		result, err := p.flatOut(t.length)
		hash, hashing := p.Hash()
		if err := cmp.Or(err, hashing, p.finish(t.length)); err != nil {
			return err
		}
		var end appliance.Replayed
		var replayed tally
		rate := perSecond(t.length, func() { end, err = appliance.Replay(r.data(), appliance.ToTheEnd, replayed.take, nil) })
		*live, *replays = append(*live, result), append(*replays, rate)
		if err == nil && end.Hash != hash {
			err = fmt.Errorf("the replay ended with state hash %v, but the live run with %v", end.Hash, hash)
		}
		return cmp.Or(err, check("replay", replayed, p.trades))
	}
}
