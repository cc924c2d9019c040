package bench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/outcry/outcry/bench/internal/sheet"
	"github.com/outcry/outcry/tuning"
)

// tables lays out every suite that was run. The text, the HTML page and a comparison are all made from them.
func (r *Report) tables() (all []sheet.Table) {
	if t := r.throughputTable(); len(t.Rows) > 0 {
		all = append(all, t)
	}
	if p := r.Pipeline; p != nil {
		all = append(all, p.table("Pipeline at 200,000 a second, µs"))
	}
	if f := r.Flow; f != nil {
		all = append(all, f.table("Your flow at a tenth of its rate, µs"))
	}
	if l := r.Latency; l != nil {
		all = append(all, l.table("Pipeline at a tenth of peak, µs"), l.loadTable())
	}
	if r.Rules != nil {
		all = append(all, costTable("Rules", "10 accounts and 1 contract unless it says otherwise. The last two have every check on.", r.Rules))
	}
	if g := r.Growth; g != nil {
		all = append(all, g.table(), costTable("Shapes of book", "With no rules and no journal.", g.Shapes))
	}
	if r.Wire != nil {
		all = append(all, r.Wire.tables()...)
	}
	if r.Busy != nil {
		all = append(all, r.Busy.table())
	}
	if r.Cluster != nil {
		all = append(all, r.Cluster.tables()...)
	}
	if r.Soak != nil {
		all = append(all, r.Soak.table())
		if r.Soak.AtSnapshots.Samples > 0 && r.Soak.Otherwise.Samples > 0 {
			all = append(all, r.Soak.spikeTable())
		}
	}
	return all
}

func grouped[N ~int | ~int64 | ~uint64](n N) string { return sheet.Number(float64(n)) }

func multiple(ratio float64, baseline string) string { return sheet.Number(ratio) + " × " + baseline }

func (r *Report) throughputTable() sheet.Table {
	t := sheet.Table{Title: "Throughput", Columns: []string{"million/s"}}
	add := func(name string, m *rate) {
		if m != nil {
			t.Add(name, fmt.Sprintf("%s (%s)", multiple(m.Ratio, m.Baseline), sheet.Number(m.BaselinePerSecond/1e6)), m.PerSecond/1e6)
		}
	}
	var notes []string
	add("book", r.Book)
	if p := r.Pipeline; p != nil {
		add("pipeline", &p.rate)
		notes = append(notes, fmt.Sprintf("The pipeline makes %.4f allocations a command.", p.AllocsPerCommand))
	}
	add("replay", r.Replay)
	if f := r.Flow; f != nil {
		add("your flow", &f.rate)
		notes = append(notes, f.note())
	}
	t.Note = strings.Join(notes, " ")
	return t
}

func (f *flowFigures) note() string {
	note := fmt.Sprintf("Timed from %s. Commands: %s. Trades: %s.", f.File, grouped(f.Commands), grouped(f.Trades))
	switch {
	case f.Cut:
		return note + " The rest of the file is left out."
	case f.Commands < 100_000:
		return note + " So few say more about starting cold than about speed."
	}
	return note
}

var timeColumns = []string{"p50", "p99", "p99.9", "p99.99", "max"}

func (t times) cells(before ...float64) []float64 {
	return append(before, micros(t.P50), micros(t.P99), micros(t.P999), micros(t.P9999), micros(t.Max))
}

func (t times) against(name string, p50, p99 tuning.Nanos) string {
	return fmt.Sprintf("p50 %s ×, p99 %s", sheet.Number(float64(t.P50)/float64(p50)), multiple(float64(t.P99)/float64(p99), name))
}

// A series is one row of latencies, and one line of a percentile plot.
type series struct {
	name, against string
	times
	baseline bool
}

func timesTable(title, note string, all ...series) sheet.Table {
	t := sheet.Table{Title: title, Note: note, Columns: timeColumns, Compared: timeColumns[:3], Plots: []sheet.Plot{percentilePlot(all)}}
	for _, s := range all {
		t.Add(s.name, s.against, s.cells()...)
	}
	return t
}

func (p *pacedFigures) table(title string) sheet.Table {
	over := func(d, jitter tuning.Nanos) string { return sheet.Number(float64(d) / float64(jitter)) }
	return timesTable(title, fmt.Sprintf("%s samples at %s a second, each from its intended send.", grouped(p.Samples), grouped(int(p.OfferedPerSecond))),
		series{name: "queue", times: p.Stages.Queue},
		series{name: "match", times: p.Stages.Match},
		series{name: "journal", times: p.Stages.Journal},
		series{name: "total", times: p.times, against: fmt.Sprintf("p99.9 %s ×, max %s × the loop", over(p.P999, p.Jitter.P999), over(p.Max, p.Jitter.Max))},
		series{name: "bare spinning loop", times: p.Jitter, baseline: true})
}

func (l *latencyFigures) loadTable() sheet.Table {
	t := sheet.Table{
		Title: "Pipeline by offered load, µs", Columns: append([]string{"offered million/s", "achieved"}, timeColumns...),
		Compared: []string{"achieved", "p50", "p99"},
		Note:     "Past saturation the queue grows for as long as the run lasts.", Plots: []sheet.Plot{loadPlot(l.Loads), achievedPlot(l.Loads)},
	}
	for _, at := range l.Loads {
		remark := ""
		if at.fellBehind() {
			remark = "fell behind"
		}
		t.Add(fmt.Sprintf("%.0f%% of peak", 100*at.OfferedPerSecond/l.PeakPerSecond), remark, at.cells(at.OfferedPerSecond/1e6, at.AchievedPerSecond/1e6)...)
	}
	return t
}

func costTable(title, note string, costs []cost) sheet.Table {
	t := sheet.Table{Title: title, Note: note, Columns: []string{"million/s", "match ns"}}
	for _, c := range costs {
		against := ""
		if c.Baseline != "" {
			against = fmt.Sprintf("rate %s ×, match %s", sheet.Number(c.RateRatio), multiple(c.Ratio, c.Baseline))
		}
		t.Add(c.Case, against, c.PerSecond/1e6, c.MatchNanos)
	}
	return t
}

func (g *growthFigures) table() sheet.Table {
	t := sheet.Table{Title: "Resting orders", Columns: []string{"MiB", "match ns", "random access ns"}}
	for i, d := range g.Depths {
		against := multiple(d.Ratio, "a random access")
		if first := g.Depths[0]; i > 0 {
			against += fmt.Sprintf("; match %s ×, access %s", sheet.Number(d.MatchNanos/first.MatchNanos), multiple(d.AccessNanos/first.AccessNanos, "the first row"))
		}
		t.Add(grouped(d.Orders), against, float64(d.Bytes>>20), d.MatchNanos, d.AccessNanos)
	}
	t.Note = "Any order is as likely to be cancelled as any other."
	for _, orders := range g.Skipped {
		t.Note += fmt.Sprintf(" There is too little free memory for %s.", grouped(orders))
	}
	return t
}

func (w *wireFigures) tables() []sheet.Table {
	three := func(echo, memory, disk times) []series {
		return []series{
			{"ack = memory", memory.against("echo", echo.P50, echo.P99), memory, false},
			{"ack = disk", disk.against("echo plus sync", echo.P50+w.Sync.P50, echo.P99+w.Sync.P99), disk, false},
			{"bare echo", "", echo, true},
		}
	}
	trips := timesTable("Wire, one at a time, µs", "", append(three(w.Echo.times, w.Memory.times, w.Disk.times), series{"bare write and sync", "", w.Sync, true})...)
	loads := sheet.Table{Title: "Wire by offered load, µs", Columns: timeColumns, Compared: timeColumns[:2], Plots: w.loadPlots()}
	for i := range min(len(w.Echo.Loads), len(w.Memory.Loads), len(w.Disk.Loads)) {
		for _, s := range three(w.Echo.Loads[i].times, w.Memory.Loads[i].times, w.Disk.Loads[i].times) {
			loads.Add(fmt.Sprintf("%s/s, %s", sheet.Number(w.Echo.Loads[i].OfferedPerSecond), s.name), s.against, s.cells()...)
		}
	}
	rates, echo := sheet.Table{Title: "Wire, pipelined", Columns: []string{"million/s"}}, w.Echo.PipelinedPerSecond
	rates.Add("ack = memory", multiple(w.Memory.PipelinedPerSecond/echo, "echo"), w.Memory.PipelinedPerSecond/1e6)
	rates.Add("ack = disk", multiple(w.Disk.PipelinedPerSecond/echo, "echo"), w.Disk.PipelinedPerSecond/1e6)
	rates.Add("bare echo", "", echo/1e6)
	return []sheet.Table{trips, loads, rates}
}

func (b *busyFigures) table() sheet.Table {
	w := b.Besides
	t := sheet.Table{
		Title: "Other gateways, µs", Columns: []string{"match p50", "match p99", "round trip p50", "round trip p99"},
		Note: fmt.Sprintf("Busy is %s FIX orders, %s HTTP orders, %s audit reports, %d consoles' %s queries, and %s streamed events.",
			grouped(w.FIXOrders), grouped(w.HTTPOrders), grouped(w.Reports), w.Consoles, grouped(w.Queries), grouped(w.StreamEvents)),
	}
	add := func(name, against string, s servedFigures) {
		t.Add(name, against, micros(s.MatchP50), micros(s.MatchP99), micros(s.RoundTrip.P50), micros(s.RoundTrip.P99))
	}
	add("quiet", "", b.Quiet)
	add("busy", "match p99 "+multiple(b.Ratio, "quiet"), b.Busy)
	return t
}

func (c *clusterFigures) tables() []sheet.Table {
	trips := timesTable("Cluster, one at a time, µs", "",
		series{"one node", "", c.One.times, true}, series{"three nodes", c.Three.against("one node", c.One.P50, c.One.P99), c.Three.times, false})
	rates := sheet.Table{Title: "Cluster, pipelined", Columns: []string{"million/s"}}
	rates.Add("one node", "", c.One.PipelinedPerSecond/1e6)
	rates.Add("three nodes", multiple(c.Three.PipelinedPerSecond/c.One.PipelinedPerSecond, "one node"), c.Three.PipelinedPerSecond/1e6)
	gaps := sheet.Table{Title: "Failover, ms", Columns: []string{"p50", "max"}, Note: fmt.Sprintf("The leader was killed %d times.", c.Kills)}
	gaps.Add("kill -9 to the next acknowledgement", "", micros(c.Failover.P50)/1e3, micros(c.Failover.Max)/1e3)
	return []sheet.Table{trips, rates, gaps}
}

func (s *soakFigures) table() sheet.Table {
	t := sheet.Table{
		Title: "Soak, µs", Columns: slices.Concat([]string{"s", "own MiB", "with files", "snapshots"}, timeColumns), Plots: s.plots(), Compared: []string{"own MiB", "p99"},
		Note: fmt.Sprintf("%s commands at %s a second, over %d journal segments.", grouped(s.Samples), sheet.Number(s.OfferedPerSecond), s.Segments),
	}
	for i, at := range s.Intervals {
		first := s.Intervals[0]
		against := fmt.Sprintf("memory %s ×, p99 %s", sheet.Number(float64(at.AnonymousBytes)/float64(first.AnonymousBytes)), multiple(float64(at.P99)/float64(first.P99), "the first"))
		t.Add(fmt.Sprint("interval ", i+1), against, at.cells(at.EndSeconds, float64(at.AnonymousBytes>>20), float64(at.ResidentBytes>>20), float64(at.Snapshots))...)
	}
	return t
}

func (s *spikeFigures) spikeTable() sheet.Table {
	t := sheet.Table{Title: "Soak by what the server was doing, µs", Columns: timeColumns, Compared: []string{"p99"}}
	t.Add("around snapshots", "p99 "+multiple(float64(s.AtSnapshots.P99)/float64(s.Otherwise.P99), "otherwise"), s.AtSnapshots.cells()...)
	t.Add("otherwise", "", s.Otherwise.cells()...)
	return t
}
