package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEverySuiteRunsAndIsReportedInEveryForm(t *testing.T) {
	t.Parallel()
	dir, scratch := t.TempDir(), t.TempDir()
	outcry, flow := filepath.Join(dir, "outcry"), filepath.Join(dir, "<b>own.csv")
	build := exec.Command("go", "build", "-race=false", "-pgo=off", "-buildvcs=false", "-o", outcry, "../cmd/outcry")
	build.Stderr = os.Stderr
	must(t, build.Run())
	must(t, os.WriteFile(flow, []byte("id,side,price,qty,account\na,sell,50.5,10,X\nb,buy,51,4,Y\nc,buy,51,4,Y\n"), 0o600))
	report, err := run(t.Context(), Options{
		Suites: []Suite{"all", "soak", "flow"}, Seed: 5, Dir: scratch, Outcry: outcry, Tuning: config.Default().Tuning,
		Flow: []string{flow, "--tick=0.5"}, SoakFor: 200 * time.Millisecond, SoakPerSecond: 5000,
	}, tinySize)
	must(t, err)
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
	if report.Flow.Trades != 2 || report.Soak.AtSnapshots.Samples+report.Soak.Otherwise.Samples != 1000 || len(report.Rules) != 4 || len(report.Growth.Depths) != 2 {
		t.Errorf("%+v\n%+v\n%+v\n%+v", report.Flow, report.Soak.load, report.Rules, report.Growth)
	}

	text, err := json.Marshal(report)
	must(t, err)
	promised := []string{"book.per_second", "pipeline.per_second", "pipeline.allocs_per_command", "replay.per_second", "busy.ratio", "machine.cpus"}
	for _, object := range []string{"pipeline", "wire.memory", "wire.disk", "wire.echo", "wire.sync", "latency", "latency.jitter", "flow"} {
		promised = append(promised, object+".p50_ns", object+".p99_ns")
	}
	for _, path := range promised {
		var value any
		must(t, json.Unmarshal(text, &value))
		for key := range strings.SplitSeq(path, ".") {
			object, _ := value.(map[string]any)
			value = object[key]
		}
		if _, ok := value.(float64); !ok {
			t.Errorf("%s is missing from %s", path, text)
		}
	}

	var page, table, log bytes.Buffer
	must(t, report.WriteHTML(&page))
	for _, unwanted := range []string{"<b>own", "NaN", "Inf", "ZgotmplZ", "<script", "src=", "href="} {
		if strings.Contains(page.String(), unwanted) {
			t.Errorf("the page has %q", unwanted)
		}
	}
	must(t, report.WriteTable(&table))
	for _, want := range []string{"Latency by percentile", "Latency against offered load", "&lt;b&gt;own.csv", "Resident memory", "swept 50,000 deep"} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if !strings.Contains(table.String(), "3 rows, 2 trades") {
		t.Errorf("the table lacks the flow's summary:\n%s", &table)
	}

	must(t, report.WriteHistograms(&log))
	samples, reader := map[string]int64{}, hdrhistogram.NewHistogramLogReader(&log)
	for h, err := reader.NextIntervalHistogram(); h != nil || err != nil; h, err = reader.NextIntervalHistogram() {
		must(t, err)
		samples[h.Tag()] += h.TotalCount()
	}
	for tag, want := range map[string]int64{"soak": 1000, "wire.disk": report.Wire.Disk.Samples, "pipeline.stages.match": report.Pipeline.Samples} {
		if samples[tag] != want || want == 0 {
			t.Errorf("the log has %d samples of %s, want %d", samples[tag], tag, want)
		}
	}
}

func TestAQuickRunThatIsLateLeavesOutOnlyExtraSuitesThatWereNotNamed(t *testing.T) {
	t.Parallel()
	late := tinySize
	late.skipAfter = 0
	// The wire suite comes first and needs a binary, so its failure shows that it was not skipped.
	_, err := run(t.Context(), Options{Suites: []Suite{"all"}, Dir: t.TempDir(), Outcry: filepath.Join(t.TempDir(), "absent")}, late)
	if err == nil || !strings.HasPrefix(err.Error(), "bench wire: ") {
		t.Errorf("got %v", err)
	}
	r := &runner{Options: Options{Suites: []Suite{"all", "rules"}}, size: late, began: time.Now().Add(-time.Second)}
	var skipped []Suite
	for _, s := range suites {
		if r.tooLateFor(s) {
			skipped = append(skipped, s.names[0])
		}
	}
	if want := []Suite{"busy", "latency", "growth"}; !slices.Equal(skipped, want) {
		t.Errorf("%v are skipped, want %v", skipped, want)
	}
}

// The workload never meets a limit, so only orders made to can show that the checks are on.
func TestTheRulesAreOnInOneMarketAndOffInTheOther(t *testing.T) {
	t.Parallel()
	outrageous := []bare.Message{{ID: 1, Price: firstMid, Qty: 1001}, {ID: 2, Price: firstMid * 12 / 10, Qty: 1}, {ID: 3, Price: firstMid / 3, Qty: 1}}
	for rules, want := range map[bool]uint32{true: 0, false: 3} {
		m, r := usualMarket, tinyRunner(t)
		m.rules = rules
		trial, err := r.newTrial(m, outrageous)
		must(t, err)
		p, err := r.open(trial, "")
		must(t, err)
		var inUse msg.SetLimits
		must(t, cmp.Or(p.send(len(outrageous)), p.Query(func(v *venue.Venue) { _, inUse = v.Usage() }), p.Close()))
		if inUse.Orders != want {
			t.Errorf("with rules %v, %d orders rest, want %d", rules, inUse.Orders, want)
		}
	}
}

func TestASavedRunOfTheFirstFormatIsComparedWithAnother(t *testing.T) {
	t.Parallel()
	const fixture = "testdata/v1.json"
	saved, err := os.ReadFile(fixture)
	must(t, err)
	for text, want := range map[string]string{
		"\ufeff" + strings.Replace(string(saved), `"per_second": 20000000`, `"per_second": 25000000`, 1): "book: million/s 20 25 +25.0%",
		strings.Replace(string(saved), "Example", `Other\u001b`, 1):                                      "New machine Other, 2 CPUs",
		`{"format": 2}`:     "from a newer Outcry",
		`{"format": 1}`:     "no suite in common",
		`{"book": {}}`:      "not a saved run",
		string(saved[:500]): "not a saved run",
	} {
		path := filepath.Join(t.TempDir(), "new.json")
		must(t, os.WriteFile(path, []byte(text), 0o600))
		var out strings.Builder
		c, err := Compare(fixture, path)
		if err == nil {
			err = cmp.Or(c.WriteTable(&out), c.WriteHTML(io.Discard))
		}
		if got := strings.Join(strings.Fields(fmt.Sprint(&out, err)), " "); !strings.Contains(got, want) {
			t.Errorf("%q is missing from: %s", want, got)
		}
	}
}
