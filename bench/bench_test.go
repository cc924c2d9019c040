package bench

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/tuning"
)

func TestTheWorkloadIsSeededAndCancelHeavy(t *testing.T) {
	messages := newWorkload(7, 200_000)
	if !slices.Equal(messages, newWorkload(7, 200_000)) || slices.Equal(messages, newWorkload(8, 200_000)) {
		t.Error("the seed does not decide the workload")
	}
	counts := map[bare.Action]uint64{}
	for _, m := range messages {
		counts[m.Action]++
	}
	if trades := runPlain(messages).trades; counts[bare.Cancel] < counts[bare.New]*3/4 || counts[bare.Replace] == 0 || trades == 0 || trades > counts[bare.Cancel]/4 {
		t.Errorf("%v by action, and %d trades", counts, trades)
	}
}

func TestEverySuiteInProcessAgreesWithThePlainBookAndReportsItsFigures(t *testing.T) {
	r := &runner{messages: newWorkload(3, 20_000), rounds: 1, paceFor: 10 * time.Millisecond}
	r.Suite, r.scratch = "all", t.TempDir()
	report := new(Report)
	if err := r.inProcess(t.Context(), report); err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(report)
	if err != nil {
		t.Fatal(err)
	}
	var got map[string]any
	if err := json.Unmarshal(text, &got); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"book.per_second", "pipeline.per_second", "pipeline.allocs_per_command", "pipeline.p50_ns", "pipeline.p99_ns", "replay.per_second"} {
		var value any = got
		for key := range strings.SplitSeq(path, ".") {
			object, _ := value.(map[string]any)
			value = object[key]
		}
		if _, ok := value.(float64); !ok {
			t.Errorf("%s is missing from %s", path, text)
		}
	}
}

func TestWrongTradesFailTheRun(t *testing.T) {
	r := &runner{messages: newWorkload(3, 5000)}
	r.want = runPlain(r.messages[:4000])
	if _, err := r.timeBook(); err == nil {
		t.Error("the book's trades were not checked")
	}
}

func TestAPauseCountsAgainstEverySendThatItHeldUp(t *testing.T) {
	const millisecond = 1_000_000
	var clock tuning.Nanos
	plan := schedule{func() tuning.Nanos { clock += 1000; return clock }, millisecond, 100}
	times, err := plan.run(func(from, _ int, _ tuning.Nanos) error {
		if from == 10 {
			clock += 60 * millisecond
		}
		return nil
	})
	// Sixty of the hundred waited, from 60 ms down to 1 ms, so the median is about 10 ms.
	if err != nil || times.Count != 100 || times.P50 < 9*millisecond || times.P50 > 11*millisecond || times.Max < 60*millisecond {
		t.Errorf("got %+v, %v", times, err)
	}
}
