package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/tuning"
)

// A Suite names some measurements. docs/benchmarking.md lists them.
type Suite string

// Options choose what Run measures.
type Options struct {
	Suites []Suite
	Quick  bool
	Seed   uint64
	Dir    string        // where journals are made and removed; "" is the temporary folder
	Outcry string        // the binary to run as the other process
	Tuning config.Tuning // of every venue but a cluster's
	// Flow is the arguments of `outcry match` for the flow suite, the file first.
	Flow []string
	// SoakFor and SoakPerSecond are the length and the load of the soak.
	SoakFor       time.Duration
	SoakPerSecond int
	// Progress, if set, is told what is being measured, in which of how many suites.
	Progress func(step string, suite, of int)
}

// A suite measures, checks what came out, and adds its figures to the report.
type suite struct {
	names   []Suite
	part    part
	measure func(*runner, context.Context) error
}

// A part is a suite's place in "all".
type part uint8

const (
	apart part = iota
	extra      // left out of a quick run that has no time for it
	core
)

// suites puts those that start other processes first, because a process that has
// pinned its matcher hands its children one CPU fewer.
var suites = []suite{
	{[]Suite{"wire"}, core, (*runner).wire},
	{[]Suite{"busy"}, extra, (*runner).busy},
	{[]Suite{"cluster"}, apart, (*runner).cluster},
	{[]Suite{"soak"}, apart, (*runner).soak},
	{[]Suite{"flow"}, apart, (*runner).flow},
	{[]Suite{"book", "pipeline", "replay"}, core, (*runner).throughput},
	{[]Suite{"latency"}, extra, (*runner).latency},
	{[]Suite{"rules"}, extra, (*runner).rules},
	{[]Suite{"growth"}, extra, (*runner).growth},
}

// A size is how much a run does.
type size struct {
	length  int // of the workload, in whole batches
	rounds  int
	paceFor time.Duration // at each offered load
	trips   int           // one-at-a-time round trips a round
	resting []int         // orders, for growth
	// A slow machine takes one round of everything after the first of these, and starts no extra suite after the second.
	hurryAfter, skipAfter time.Duration
}

var (
	fullSize  = size{15_625 * batch, 7, 5 * time.Second, 10_000, []int{100_000, 1_000_000, 10_000_000}, math.MaxInt64, math.MaxInt64}
	quickSize = size{1000 * batch, 3, 300 * time.Millisecond, 2500, []int{100_000, 1_000_000}, 10 * time.Second, 17 * time.Second}
)

// A runner holds one workload and what has been measured so far.
type runner struct {
	Options
	size
	messages []bare.Message
	report   *Report
	began    time.Time
	scratch  string // of the suite that is running
	matched  matchedFlow
	say      func(format string, args ...any)
}

// Run measures this machine. It fails if any run's trades are wrong.
func Run(ctx context.Context, o Options) (*Report, error) {
	if o.Quick {
		return run(ctx, o, quickSize)
	}
	return run(ctx, o, fullSize)
}

func run(ctx context.Context, o Options, s size) (*Report, error) {
	r := &runner{Options: o, size: s, began: time.Now()}
	scratch, err := os.MkdirTemp(r.Dir, "outcry-bench-")
	if err != nil {
		return nil, fmt.Errorf("making a folder for the journals: %w", err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	_ = tuning.FastClock() // the runtime's clock will do
	if r.report, err = r.newReport(scratch); err != nil {
		return nil, err
	}
	r.messages = newWorkload(o.Seed).take(s.length)
	chosen := slices.DeleteFunc(slices.Clone(suites), func(s suite) bool {
		return !slices.ContainsFunc(s.names, r.named) && (s.part == apart || !r.named("all"))
	})
	if r.named("flow") { // a file that cannot be read should not wait for the other suites
		if err := r.matchFlow(ctx, filepath.Join(scratch, "flow")); err != nil {
			return nil, err
		}
	}
	for i, s := range chosen {
		if r.tooLateFor(s) {
			r.report.Skipped = append(r.report.Skipped, string(s.names[0]))
			continue
		}
		r.say = func(format string, args ...any) {
			if o.Progress != nil {
				o.Progress(fmt.Sprintf("%s: %s", s.names[0], fmt.Sprintf(format, args...)), i+1, len(chosen))
			}
		}
		if r.scratch, err = os.MkdirTemp(scratch, ""); err == nil {
			err = cmp.Or(s.measure(r, ctx), os.RemoveAll(r.scratch))
		}
		if ctx.Err() != nil {
			return nil, errors.New("the benchmark was interrupted")
		} else if err != nil {
			return nil, fmt.Errorf("bench %s: %w", s.names[0], err)
		}
	}
	r.report.Seconds = time.Since(r.began).Round(time.Millisecond).Seconds()
	return r.report, nil
}

func (r *runner) tooLateFor(s suite) bool {
	return s.part == extra && !r.named(s.names[0]) && time.Since(r.began) > r.skipAfter
}

func (r *runner) named(s Suite) bool { return slices.Contains(r.Suites, s) }

func (r *runner) wants(s Suite) bool { return r.named(s) || r.named("all") }

// inTurn takes the steps one after another, round after round, so that noise falls on all of them alike.
func (r *runner) inTurn(ctx context.Context, what string, steps ...func() error) error {
	for round := 1; round <= r.rounds && (round == 1 || time.Since(r.began) < r.hurryAfter); round++ {
		r.say("%s, round %d of %d", what, round, r.rounds)
		for _, step := range steps {
			if err := cmp.Or(step(), ctx.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }

// perSecond times work that does count things.
func perSecond(count int, work func()) float64 {
	runtime.GC()
	start := time.Now()
	work()
	return float64(count) / time.Since(start).Seconds()
}
