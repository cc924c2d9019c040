package rest

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"

	"github.com/outcry/outcry/tuning"
)

var stageNames = []string{"queue", "match", "journal", "total"}

func TestStatusGivesTheRoleAndTheLastCommand(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	before := g.venue.Seq()
	g.do("alpha", post, order("1", "buy", "1", 1)).want(200)
	g.do("viewer", "GET /v1/status", "").is(200, fmt.Sprintf(`{"role":"leader","seq":%d}`, before+1))
	g.do("", "GET /healthz", "").is(200, `{"status":"ok"}`)
}

var (
	sampleLine  = regexp.MustCompile(`^(([a-zA-Z_]\w*)(?:\{\w+="[^"\\]*"(?:, ?\w+="[^"\\]*")*\})?) (\S+)$`)
	commentLine = regexp.MustCompile(`^# (?:HELP \w+ .+|TYPE (\w+) (?:counter|gauge|summary))$`)
)

// scrape checks the Prometheus text format, and returns the samples by name and labels.
func (g *gateway) scrape() map[string]float64 {
	t := g.t
	t.Helper()
	r := g.do("viewer", "GET /metrics", "").want(200)
	if kind := r.header.Get("Content-Type"); !strings.HasPrefix(kind, "text/plain; version=0.0.4") {
		t.Errorf("Content-Type is %q", kind)
	}
	// These are the rules of `promtool check metrics`.
	if problems, err := promlint.New(strings.NewReader(r.body + "\n")).Lint(); err != nil || len(problems) > 0 {
		t.Errorf("the metrics break Prometheus's conventions: %v %v", problems, err)
	}
	samples, typed, family := map[string]float64{}, map[string]bool{}, ""
	for line := range strings.SplitSeq(r.body, "\n") {
		if comment := commentLine.FindStringSubmatch(line); comment != nil {
			if family = comment[1]; typed[family] {
				t.Errorf("%s has two types", family)
			}
			typed[family] = family != ""
			continue
		}
		sample := sampleLine.FindStringSubmatch(line)
		if sample == nil {
			t.Errorf("%q is not Prometheus text", line)
			continue
		}
		series, name := sample[1], sample[2]
		value, err := strconv.ParseFloat(sample[3], 64)
		if _, repeated := samples[series]; repeated || err != nil {
			t.Errorf("%q is repeated or has no value", line)
		}
		if strings.HasPrefix(name, "outcry_") && name != family && name != family+"_sum" && name != family+"_count" {
			t.Errorf("%q stands under the type of %s", line, family)
		}
		samples[series] = value
	}
	return samples
}

func (g *gateway) wantSamples(want map[string]float64) {
	g.t.Helper()
	samples := g.scrape()
	for series, value := range want {
		if got, found := samples[series]; !found || got != value {
			g.t.Errorf("%s is %v (present: %v), want %v", series, got, found, value)
		}
	}
}

func TestMetricsAreWellFormedUnderLoadAndMissNoCommand(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	var load sync.WaitGroup
	for user, side := range map[string]string{"alpha": "buy", "beta": "sell"} {
		load.Go(func() {
			for i := range 200 {
				g.do(user, post, order(fmt.Sprint(i), side, "10", 1)).want(200)
			}
		})
	}
	done := make(chan struct{})
	go func() { load.Wait(); close(done) }()
	for loaded := true; loaded; {
		select {
		case <-done:
			loaded = false
		default:
		}
		samples := g.scrape()
		for _, stage := range stageNames {
			below := 0.0
			for _, quantile := range []string{"0.5", "0.9", "0.99", "0.999", "0.9999", "1"} {
				value, found := samples[fmt.Sprintf("outcry_stage_latency_seconds{stage=%q,quantile=%q}", stage, quantile)]
				if !found || value < below {
					t.Errorf("quantile %s of %s is %v (present: %v), after %v", quantile, stage, value, found, below)
				}
				below = value
			}
		}
	}

	g.do("alpha", post, order("rests", "buy", "10", 1)).want(200)
	g.do("alpha", post, order("rests", "buy", "10", 1)).want(422)
	commands := float64(g.venue.Seq())
	want := map[string]float64{
		"outcry_commands_total":                        commands,
		"outcry_trades_total":                          200,
		`outcry_refusals_total{reason="duplicate_id"}`: 1,
		`outcry_http_responses_total{code="422"}`:      1,
		`outcry_arena_used{arena="orders"}`:            1,
		`outcry_arena_limit{arena="protections"}`:      4,
		`outcry_arena_limit{arena="orders"}`:           10_000,
	}
	for _, stage := range stageNames {
		want[fmt.Sprintf("outcry_stage_latency_seconds_count{stage=%q}", stage)] = commands
	}
	g.wantSamples(want)
}

func TestASampleAboveTheCeilingIsCountedAndKeptAsTheMaximum(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.venue.Stages.Journal.Record(tuning.Nanos(time.Hour), 1)
	g.wantSamples(map[string]float64{
		`outcry_stage_latency_seconds{stage="journal",quantile="1"}`: 3600,
		`outcry_stage_latency_overflow_total{stage="journal"}`:       1,
		`outcry_stage_latency_overflow_total{stage="queue"}`:         0,
		`outcry_stage_latency_overflow_total{stage="match"}`:         0,
		`outcry_stage_latency_overflow_total{stage="total"}`:         0,
	})
}
