package rest

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/VictoriaMetrics/metrics"

	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/tuning"
)

// counts are the counters that come from events and answers. Those from events span the whole journal.
type counts struct {
	trades    atomic.Uint64
	refusals  [256]atomic.Uint64 // by reason
	notices   [256]atomic.Uint64 // by act
	alerts    [msg.LevelAccountable + 1]atomic.Uint64
	responses *metrics.Set
}

func (c *counts) take(m msg.Message) {
	switch m.Template() {
	case msg.TradedID:
		c.trades.Add(1)
	case msg.RefusedID:
		c.refusals[uint8(m.Refused().Reason)].Add(1)
	case msg.NoticeID:
		c.notices[m.Notice().Act].Add(1)
	case msg.PositionAlertID:
		c.alerts[m.PositionAlert().Level].Add(1)
	}
}

func (c *counts) answered(status int) {
	c.responses.GetOrCreateCounter(fmt.Sprintf(`outcry_http_responses_total{code="%d"}`, status)).Inc()
}

func family(w io.Writer, name, kind, help string) {
	fmt.Fprintf(w, "# HELP %[1]s %[3]s\n# TYPE %[1]s %[2]s\n", name, kind, help)
}

func (s *Server) getMetrics(r *request) *problem {
	if s.Venue == nil {
		writeCommands(r, s.Cluster.Seq())
	} else if p := s.writeVenue(r); p != nil {
		return p
	}
	if s.Cluster != nil {
		s.writeCluster(r)
	}
	s.writeSwapReports(r)
	r.SetContentType("text/plain; version=0.0.4; charset=utf-8")
	writeProcess(r)
	return nil
}

func writeCommands(w io.Writer, seq sequencer.Seq) {
	family(w, "outcry_commands_total", "counter", "Durable commands in the journal.")
	metrics.WriteCounterUint64(w, "outcry_commands_total", uint64(seq))
}

func (s *Server) writeVenue(r *request) *problem {
	var limits, inUse msg.SetLimits
	products := s.listedProducts()
	if err := s.Venue.Query(func(v *venue.Venue) {
		limits, inUse = v.Usage()
		products.read(v)
	}); err != nil {
		return unavailable(err)
	}
	writeStages(r, s.Venue.Stages)
	writeCommands(r, s.Venue.Seq())
	family(r, "outcry_trades_total", "counter", "Trades in the journal.")
	metrics.WriteCounterUint64(r, "outcry_trades_total", s.Memory.counts.trades.Load())
	writeCounts[msg.Reason](r, "outcry_refusals_total", "reason", "Refused commands in the journal.", s.Memory.counts.refusals[:])
	writeCounts[msg.Act](r, "outcry_notices_total", "act", "Operators' acts in the journal.", s.Memory.counts.notices[:])
	writeCounts[msg.Level](r, "outcry_position_alerts_total", "level", "Position alerts in the journal.", s.Memory.counts.alerts[:])
	writeHalts(r, products)
	writeArenas(r, "outcry_arena_used", "Slots in use.", inUse)
	writeArenas(r, "outcry_arena_limit", "Slots allowed.", limits)
	family(r, "outcry_http_responses_total", "counter", "HTTP answers since the start.")
	s.Memory.counts.responses.WritePrometheus(r)
	family(r, "outcry_http_streams", "gauge", "Open streams of events.")
	metrics.WriteGaugeUint64(r, "outcry_http_streams", uint64(s.seats.total()))
	return nil
}

// writeCounts labels each counter above zero with the value of E that indexes it.
func writeCounts[E ~uint8 | ~uint16](w io.Writer, name, label, help string, counters []atomic.Uint64) {
	family(w, name, "counter", help)
	for i := range counters {
		if n := counters[i].Load(); n > 0 {
			metrics.WriteCounterUint64(w, fmt.Sprintf(`%s{%s="%v"}`, name, label, E(i)), n)
		}
	}
}

func writeHalts(w io.Writer, list products) {
	var halted, today uint64
	for i := range list {
		if today += uint64(list[i].status.Halts); list[i].halted {
			halted++
		}
	}
	family(w, "outcry_products_halted", "gauge", "Products that are halted now.")
	metrics.WriteGaugeUint64(w, "outcry_products_halted", halted)
	family(w, "outcry_halts_today", "gauge", "Halts that trades have set off in each product's trading day, summed.")
	metrics.WriteGaugeUint64(w, "outcry_halts_today", today)
}

func writeArenas(w io.Writer, name, help string, n msg.SetLimits) {
	family(w, name, "gauge", help)
	for i, slots := range arenasOf(n) {
		fmt.Fprintf(w, "%s{arena=%q} %d\n", name, arenaNames[i], slots)
	}
}

var arenaNames = [...]string{"orders", "levels", "contracts", "accounts", "positions", "protections"}

func arenasOf(n msg.SetLimits) [len(arenaNames)]uint32 {
	return [...]uint32{n.Orders, n.Levels, n.Contracts, n.Accounts, n.Positions, n.Protections}
}

func writeStages(w io.Writer, stages sequencer.Stages) {
	type stage struct {
		name string
		latency.Summary
	}
	all := []stage{{"queue", stages.Queue.Total()}, {"match", stages.Match.Total()}, {"journal", stages.Journal.Total()}, {"total", stages.Total.Total()}}
	seconds := func(d tuning.Nanos) float64 { return float64(d) / 1e9 }
	const name = "outcry_stage_latency"
	family(w, name+"_seconds", "summary", "Time that commands spent in each stage since the start.")
	for _, s := range all {
		quantiles := [...]string{"0.5", "0.9", "0.99", "0.999", "0.9999", "1"}
		for i, d := range [...]tuning.Nanos{s.P50, s.P90, s.P99, s.P999, s.P9999, s.Max} {
			fmt.Fprintf(w, "%s_seconds{stage=%q,quantile=%q} %g\n", name, s.name, quantiles[i], seconds(d))
		}
		fmt.Fprintf(w, "%[1]s_seconds_sum{stage=%[2]q} %[3]g\n%[1]s_seconds_count{stage=%[2]q} %[4]d\n", name, s.name, seconds(s.Sum), s.Count)
	}
	family(w, name+"_overflow_total", "counter", "Samples above the histogram's ceiling of 10 s.")
	for _, s := range all {
		fmt.Fprintf(w, "%s_overflow_total{stage=%q} %d\n", name, s.name, s.Overflow)
	}
}

func (s *Server) writeCluster(w io.Writer) {
	report := s.Cluster.Report()
	flag := map[bool]uint64{true: 1}
	family(w, "outcry_cluster_leader", "gauge", "1 while this node leads.")
	metrics.WriteGaugeUint64(w, "outcry_cluster_leader", flag[s.Venue != nil])
	family(w, "outcry_cluster_term", "gauge", "Raft's term, which rises with each election.")
	metrics.WriteGaugeUint64(w, "outcry_cluster_term", report.Term)
	family(w, "outcry_cluster_checks_agreed_total", "counter", "Comparisons of this node's events and state with a leader's.")
	metrics.WriteCounterUint64(w, "outcry_cluster_checks_agreed_total", report.ChecksAgreed)
	family(w, "outcry_cluster_node_ready", "gauge", "1 for a node that is in touch and may vote.")
	for _, n := range report.Nodes {
		metrics.WriteGaugeUint64(w, fmt.Sprintf(`outcry_cluster_node_ready{node="%d"}`, n.ID), flag[n.Reachable && n.Voter])
	}
}
