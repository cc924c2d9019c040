package demo

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
)

const shownLevels = 5

// A Screen shows the top of the book and the latest latencies.
type Screen struct {
	Out    io.Writer
	Redraw bool // Out is a terminal: draw over the last frame. Otherwise frames follow each other.
	Footer string

	last atomic.Pointer[msg.Traded]
}

// Take is a sequencer.Sink.
func (s *Screen) Take(events msg.EventRun) {
	for e := range events.All() {
		if m := e.Message(); m.Template() == msg.TradedID {
			s.last.Store(new(*m.Traded()))
		}
	}
}

// Run draws until ctx ends.
func (s *Screen) Run(ctx context.Context, seq *sequencer.Sequencer, names *directory.Directory) error {
	const home, eraseLine, eraseBelow = "\x1b[H", "\x1b[K", "\x1b[J"
	every := 500 * time.Millisecond
	if !s.Redraw {
		every = time.Second
		fmt.Fprintln(s.Out, s.Footer)
	}
	clock := time.NewTicker(every)
	defer clock.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-clock.C:
		}
		frame, err := s.frame(seq, names.Contracts.ByName(symbol))
		if err != nil {
			return err
		}
		if s.Redraw {
			frame = home + strings.ReplaceAll(frame+"\n"+s.Footer+"\n", "\n", eraseLine+"\n") + eraseBelow
		}
		if _, err := io.WriteString(s.Out, frame); err != nil {
			return err
		}
	}
}

func (s *Screen) frame(seq *sequencer.Sequencer, c *directory.Contract) (string, error) {
	bids, asks := make([]venue.Level, 0, shownLevels), make([]venue.Level, 0, shownLevels)
	if err := seq.Query(func(v *venue.Venue) {
		bids, asks = v.Depth(bids, c.Contract, msg.SideBuy), v.Depth(asks, c.Contract, msg.SideSell)
	}); err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, "\n%s   %d commands", c.Name, seq.Seq())
	if t := s.last.Load(); t != nil {
		fmt.Fprintf(&b, "   %d trades   last %s at %s", t.Trade, c.Qty(t.Qty), c.Price(t.Price))
	}
	const row = "%8s %10s │ %-10s %s\n"
	fmt.Fprintf(&b, "\n\n"+row, "size", "bid", "ask", "size")
	cells := func(levels []venue.Level, i int) (price, qty string) {
		if i < len(levels) {
			return c.Price(levels[i].Price), c.Qty(levels[i].Qty)
		}
		return "", ""
	}
	for i := range shownLevels {
		bid, bidQty := cells(bids, i)
		ask, askQty := cells(asks, i)
		fmt.Fprintf(&b, row, bidQty, bid, ask, askQty)
	}
	fmt.Fprintf(&b, "\n%-26s %9s %9s %9s\n", "latency of a requote, µs", "p50", "p99", "max")
	stage := func(name string, r *latency.Recorder) {
		l := r.Recent()
		fmt.Fprintf(&b, "%-26s %9.1f %9.1f %9.1f\n", name, float64(l.P50)/1e3, float64(l.P99)/1e3, float64(l.Max)/1e3)
	}
	stage("queue, with waking", seq.Stages.Queue)
	stage("match, 16 commands", seq.Stages.Match)
	stage("journal, synced to disk", seq.Stages.Journal)
	stage("total", seq.Stages.Total)
	return b.String(), nil
}
