package bench

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/outcry/outcry/bench/internal/sheet"
	"github.com/outcry/outcry/internal/host"
)

// WriteTable prints the report for a person.
func (r *Report) WriteTable(w io.Writer) error { return r.sheet().WriteText(w) }

// WriteHTML writes one page, with plots, that needs no other file and runs no script.
func (r *Report) WriteHTML(w io.Writer) error { return r.sheet().WriteHTML(w) }

func (r *Report) sheet() *sheet.Sheet {
	return &sheet.Sheet{Title: "Outcry benchmark", Facts: r.facts(), Tables: r.tables()}
}

// facts are the conditions of a run.
func (r *Report) facts() []sheet.Fact {
	workload := fmt.Sprintf("%s commands from seed %d; every run's trades were checked", grouped(r.Commands), r.Seed)
	if r.Quick {
		workload = "quick, " + workload
	}
	_, settings, _ := strings.Cut(strings.TrimSpace(r.Tuning), "\n")
	facts := []sheet.Fact{
		{Name: "Run", Text: r.Version + ", " + r.Began.Format(time.RFC3339)},
		{Name: "Machine", Text: fmt.Sprintf("%v; %d CPUs usable; journal on %s", r.Machine, r.CPUs, cmp.Or(r.Machine.FileSystem, "an unknown file system"))},
		{Name: "Tuning", Text: strings.ReplaceAll(settings, "\n", ", ")},
		{Name: "Workload", Text: workload},
	}
	var flaws []string
	for _, f := range r.Findings {
		if f.Verdict == host.Hurts {
			flaws = append(flaws, f.Check)
		}
	}
	if flaws != nil {
		facts = append(facts, sheet.Fact{Name: "Untuned", Text: strings.Join(flaws, ", ") + "; outcry tune has the fixes"})
	}
	if r.Skipped != nil {
		facts = append(facts, sheet.Fact{Name: "Skipped", Text: strings.Join(r.Skipped, ", ") + ", to finish in time; name a suite to run it"})
	}
	for _, text := range r.Refused {
		facts = append(facts, sheet.Fact{Name: "Refused", Text: text})
	}
	if r.Flow != nil {
		for _, text := range r.Flow.Summary {
			facts = append(facts, sheet.Fact{Name: "Your flow", Text: text})
		}
	}
	return facts
}

// WriteHistograms writes an HdrHistogram log of nanoseconds. Each distribution is
// one interval, tagged with its place in the JSON. The soak's intervals share a tag.
func (r *Report) WriteHistograms(w io.Writer) error {
	log, began := hdrhistogram.NewHistogramLogWriter(w), r.Began.UnixMilli()
	log.SetBaseTime(began)
	err := cmp.Or(log.OutputLogFormatVersion(), log.OutputStartTime(began), log.OutputBaseTime(began), log.OutputLegend())
	r.distributions(func(tag string, t times, fromSeconds, toSeconds float64) {
		if h := t.histogram; h != nil && err == nil {
			h.SetTag(tag)
			h.SetStartTimeMs(began + int64(1000*fromSeconds))
			h.SetEndTimeMs(began + int64(1000*toSeconds))
			err = log.OutputIntervalHistogram(h)
		}
	})
	return err
}

func (r *Report) distributions(each func(tag string, t times, fromSeconds, toSeconds float64)) {
	whole := func(tag string, t times) { each(tag, t, 0, r.Seconds) }
	loads := func(tag string, all []load) {
		for _, l := range all {
			whole(fmt.Sprintf("%s.loads.%.0f", tag, l.OfferedPerSecond), l.times)
		}
	}
	paced := func(tag string, p *pacedFigures) {
		whole(tag, p.times)
		whole(tag+".jitter", p.Jitter)
		whole(tag+".stages.queue", p.Stages.Queue)
		whole(tag+".stages.match", p.Stages.Match)
		whole(tag+".stages.journal", p.Stages.Journal)
	}
	link := func(tag string, l linkFigures) { whole(tag, l.times); loads(tag, l.Loads) }
	if r.Pipeline != nil {
		paced("pipeline", &r.Pipeline.pacedFigures)
	}
	if r.Flow != nil {
		paced("flow", &r.Flow.pacedFigures)
	}
	if r.Latency != nil {
		paced("latency", &r.Latency.pacedFigures)
		loads("latency", r.Latency.Loads)
	}
	if w := r.Wire; w != nil {
		link("wire.memory", w.Memory)
		link("wire.disk", w.Disk)
		link("wire.echo", w.Echo)
		whole("wire.sync", w.Sync)
	}
	if r.Busy != nil {
		whole("busy.quiet.round_trip", r.Busy.Quiet.RoundTrip)
		whole("busy.busy.round_trip", r.Busy.Busy.RoundTrip)
	}
	if c := r.Cluster; c != nil {
		link("cluster.one_node", c.One)
		link("cluster.three_nodes", c.Three)
		whole("cluster.failover", c.Failover)
	}
	if r.Soak != nil {
		from := 0.0
		for _, at := range r.Soak.Intervals {
			each("soak", at.times, from, at.EndSeconds)
			from = at.EndSeconds
		}
	}
}
