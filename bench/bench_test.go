package bench

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/tuning"
)

var tinySize = size{40 * batch, 1, 5 * time.Millisecond, 50, []int{1000, 5000}, time.Hour, time.Hour}

func tinyRunner(t *testing.T) *runner {
	t.Helper()
	return &runner{
		Options: Options{Tuning: config.Default().Tuning}, size: tinySize, messages: newWorkload(3).take(tinySize.length),
		report: new(Report), scratch: t.TempDir(), say: func(string, ...any) {},
	}
}

func TestTheWorkloadIsSeededAndCancelHeavy(t *testing.T) {
	messages, inParts := newWorkload(7).take(200_000), newWorkload(7)
	if !slices.Equal(messages, append(inParts.take(1000), inParts.take(199_000)...)) || slices.Equal(messages, newWorkload(8).take(200_000)) {
		t.Error("the seed does not decide the workload")
	}
	counts := map[bare.Action]uint64{}
	for _, m := range messages {
		counts[m.Action]++
	}
	trades := newPlainBook(usualMarket).run(messages).trades
	if counts[bare.Cancel] < counts[bare.New]*3/4 || counts[bare.Replace] == 0 || trades == 0 || trades > counts[bare.Cancel]/4 {
		t.Errorf("%v by action, and %d trades", counts, trades)
	}
}

func TestWrongTradesFailTheRun(t *testing.T) {
	r := tinyRunner(t)
	wrong := newPlainBook(usualMarket).run(r.messages[:4000])
	if _, err := timeBook(r.messages, wrong); err == nil {
		t.Error("the book's trades were not checked")
	}
	trial, err := r.newTrial(usualMarket, r.messages)
	if err != nil {
		t.Fatal(err)
	}
	trial.want = func(int) (tally, error) { return wrong, nil }
	if err := r.round(trial, "", new(paces))(); err == nil || !strings.Contains(err.Error(), "the reference made") {
		t.Errorf("the pipeline's trades were not checked: %v", err)
	}
}

func TestAPauseCountsAgainstEverySendThatItHeldUp(t *testing.T) {
	const millisecond = 1_000_000
	var clock tuning.Nanos
	plan, recorder := schedule{func() tuning.Nanos { clock += 1000; return clock }, millisecond, 100}, latency.NewRecorder()
	rate, err := plan.run(recorder, func(from, _ int, _ tuning.Nanos) error {
		if from == 10 {
			clock += 60 * millisecond
		}
		return nil
	})
	// Sixty of the hundred waited, from 60 ms down to 1 ms, so the median is about 10 ms.
	if times := recorder.Total(); err != nil || rate != 1000 || times.Count != 100 || times.P50 < 9*millisecond || times.P50 > 11*millisecond || times.Max < 60*millisecond {
		t.Errorf("got %+v at %v a second, %v", times, rate, err)
	}
}
