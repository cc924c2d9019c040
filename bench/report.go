package bench

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/tuning"
)

// A Report is the result of Run. A suite that was not run is nil.
type Report struct {
	Seed     uint64 `json:"seed"`
	Commands int    `json:"commands"`
	CPUs     int    `json:"cpus"`

	Book     *Throughput `json:"book,omitempty"`
	Pipeline *Pipeline   `json:"pipeline,omitempty"`
	Wire     *Wire       `json:"wire,omitempty"`
	Replay   *Throughput `json:"replay,omitempty"`
	Cluster  *Cluster    `json:"cluster,omitempty"`
}

// Throughput is a median rate, beside that of a baseline measured in turn with it.
type Throughput struct {
	PerSecond         float64 `json:"per_second"`
	Baseline          string  `json:"baseline"`
	BaselinePerSecond float64 `json:"baseline_per_second"`
	Ratio             float64 `json:"ratio"`
}

// Latency is a distribution of times. Overflow counts those above 10 s.
type Latency struct {
	P50      tuning.Nanos `json:"p50_ns"`
	P99      tuning.Nanos `json:"p99_ns"`
	P999     tuning.Nanos `json:"p999_ns"`
	Max      tuning.Nanos `json:"max_ns"`
	Overflow int64        `json:"overflow"`
}

func latencyOf(s latency.Summary) Latency { return Latency{s.P50, s.P99, s.P999, s.Max, s.Overflow} }

// Pipeline is the whole way of a command in one process: ring, risk checks, book,
// mapped journal and events. Its Latency is at OfferedPerSecond, from the intended send.
type Pipeline struct {
	Throughput
	AllocsPerCommand float64 `json:"allocs_per_command"`

	OfferedPerSecond float64 `json:"offered_per_second"`
	Latency
	// Jitter is the same schedule with nothing to do: what this machine adds by itself.
	Jitter Latency `json:"jitter"`
	Stages struct {
		Queue   Latency `json:"queue"`
		Match   Latency `json:"match"`
		Journal Latency `json:"journal"`
	} `json:"stages"`
}

// Wire is order to acknowledgement over the binary protocol on loopback, between
// two processes, beside a bare TCP echo of the same bytes and a bare write and sync.
type Wire struct {
	Memory Link    `json:"memory"`
	Disk   Link    `json:"disk"`
	Echo   Link    `json:"echo"`
	Sync   Latency `json:"sync"`
}

// A Link is one connection's figures. Its Latency is of round trips, one at a time.
type Link struct {
	Latency
	PipelinedPerSecond float64 `json:"pipelined_per_second"`
	Loads              []Load  `json:"loads,omitempty"`
}

// A Load is latency under an open-loop load, from the intended send.
type Load struct {
	OfferedPerSecond int `json:"offered_per_second"`
	Latency
}

func (l Latency) writeRow(w io.Writer, name, note string) {
	fmt.Fprintf(w, "%s\t%.2f\t%.2f\t%.2f\t%.2f\t%s\n", name, float64(l.P50)/1e3, float64(l.P99)/1e3, float64(l.P999)/1e3, float64(l.Max)/1e3, note)
}

func (w *Wire) writeTable(t io.Writer) {
	against := func(l Latency, name string, p50, p99 tuning.Nanos) string {
		return fmt.Sprintf("p50 %.2f x, p99 %.2f x %s", float64(l.P50)/float64(p50), float64(l.P99)/float64(p99), name)
	}
	fmt.Fprintf(t, "\nµs, one at a time\tp50\tp99\tp99.9\tmax\t\n")
	w.Echo.writeRow(t, "bare echo", "")
	w.Sync.writeRow(t, "bare write and sync", "")
	w.Memory.writeRow(t, "ack = memory", against(w.Memory.Latency, "echo", w.Echo.P50, w.Echo.P99))
	w.Disk.writeRow(t, "ack = disk", against(w.Disk.Latency, "echo plus sync", w.Echo.P50+w.Sync.P50, w.Echo.P99+w.Sync.P99))
	for i, echo := range w.Echo.Loads {
		fmt.Fprintf(t, "\nµs at %d/s\tp50\tp99\tp99.9\tmax\t\n", echo.OfferedPerSecond)
		echo.writeRow(t, "bare echo", "")
		w.Memory.Loads[i].writeRow(t, "ack = memory", against(w.Memory.Loads[i].Latency, "echo", echo.P50, echo.P99))
		w.Disk.Loads[i].writeRow(t, "ack = disk", against(w.Disk.Loads[i].Latency, "echo plus sync", echo.P50+w.Sync.P50, echo.P99+w.Sync.P99))
	}
	fmt.Fprintf(t, "\npipelined on one connection\tmillion/s\tagainst\n")
	pipelined := func(name string, l Link) {
		echo := w.Echo.PipelinedPerSecond
		fmt.Fprintf(t, "%s\t%.2f\t%.2f x echo (%.1f)\n", name, l.PipelinedPerSecond/1e6, l.PipelinedPerSecond/echo, echo/1e6)
	}
	pipelined("ack = memory", w.Memory)
	pipelined("ack = disk", w.Disk)
}

// Cluster is three nodes beside one with ack = "disk", all on this machine and its one disk.
type Cluster struct {
	One   Link `json:"one_node"`
	Three Link `json:"three_nodes"`
	// Failover is from kill -9 of the leader to the Go client's next acknowledgement.
	Failover Latency `json:"failover"`
	Kills    int     `json:"kills"`
}

func (c *Cluster) writeTable(t io.Writer) {
	fmt.Fprintf(t, "\nµs, one at a time\tp50\tp99\tp99.9\tmax\t\n")
	c.One.writeRow(t, "one node", "")
	c.Three.writeRow(t, "three nodes", fmt.Sprintf("p50 %.2f x one node", float64(c.Three.P50)/float64(c.One.P50)))
	one, three := c.One.PipelinedPerSecond, c.Three.PipelinedPerSecond
	fmt.Fprintf(t, "\npipelined, three nodes: %.2f million/s, %.2f x one node (%.2f)\n", three/1e6, three/one, one/1e6)
	fmt.Fprintf(t, "kill -9 of the leader to the next acknowledgement, %d times: median %d ms, longest %d ms\n", c.Kills, c.Failover.P50/1e6, c.Failover.Max/1e6)
}

// WriteTable prints the report for a person.
func (r *Report) WriteTable(w io.Writer) error {
	t := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintf(t, "%d commands from seed %d, on %d CPUs; every run's trades were checked\n", r.Commands, r.Seed, r.CPUs)
	rate := func(name string, m *Throughput) {
		if m != nil {
			fmt.Fprintf(t, "%s\t%.1f\t%.2f x %s (%.1f)\n", name, m.PerSecond/1e6, m.Ratio, m.Baseline, m.BaselinePerSecond/1e6)
		}
	}
	times := func(name string, l Latency) { l.writeRow(t, name, "") }
	if r.Book != nil {
		fmt.Fprintf(t, "\nthroughput\tmillion/s\tagainst\n")
	}
	rate("book", r.Book)
	if r.Pipeline != nil {
		rate("pipeline", &r.Pipeline.Throughput)
	}
	rate("replay", r.Replay)
	if p := r.Pipeline; p != nil {
		fmt.Fprintf(t, "\nallocations per command: %.4f\n", p.AllocsPerCommand)
		fmt.Fprintf(t, "\nµs at %.0f/s\tp50\tp99\tp99.9\tmax\t\n", p.OfferedPerSecond)
		times("queue", p.Stages.Queue)
		times("match", p.Stages.Match)
		times("journal", p.Stages.Journal)
		times("total", p.Latency)
		times("machine's jitter", p.Jitter)
	}
	if r.Wire != nil {
		r.Wire.writeTable(t)
	}
	if r.Cluster != nil {
		r.Cluster.writeTable(t)
	}
	return t.Flush()
}
