package bench

import (
	"cmp"
	"context"
	"net/http"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/host"
	"github.com/outcry/outcry/internal/latency"
)

// wireFigures is order to acknowledgement over the binary protocol on loopback, between
// two processes, beside a bare TCP echo of the same bytes and a bare write and sync.
type wireFigures struct {
	Memory linkFigures `json:"memory"`
	Disk   linkFigures `json:"disk"`
	Echo   linkFigures `json:"echo"`
	Sync   times       `json:"sync"`
}

// linkFigures are one connection's. Its times are of round trips, one at a time.
type linkFigures struct {
	times
	PipelinedPerSecond float64 `json:"pipelined_per_second"`
	Loads              []load  `json:"loads,omitempty"`
}

func (l *link) figures() linkFigures { return linkFigures{timesOf(l.trips), median(l.rates), l.loads} }

// offeredPerSecond are the rates of the open-loop runs.
var offeredPerSecond = []float64{10_000, 30_000, 100_000}

// wire measures `outcry serve`, in both ack modes.
func (r *runner) wire(ctx context.Context) error {
	packets := newScript(r.messages)
	var links []*link
	for _, ack := range []config.Ack{config.AckMemory, config.AckDisk} {
		s, err := r.serve(ctx, usualMarket.file(ack, r.Tuning), packets)
		if err != nil {
			return err
		}
		defer s.stop()
		// The register answers once it has caught up. If it is too far behind for that, the next figure is only noisier.
		s.settle = func() { _, _ = s.ask(ctx, s.file.secret, http.MethodGet, "/v1/trades?limit=1", "") }
		links = append(links, s.link)
	}
	defer loopback.CloseIdleConnections() // or it would log each server's farewell
	p, err := r.startPeer(ctx, "bench-echo")
	if err != nil {
		return err
	}
	defer p.stop()
	echo, err := dial(p.address, packets)
	if err != nil {
		return err
	}
	if err := r.measureLinks(ctx, links[0], links[1], echo); err != nil {
		return err
	}
	return cmp.Or(r.checkLink(links[0]), r.checkLink(links[1]))
}

func (r *runner) checkLink(l *link) error {
	return l.finish(newPlainBook(usualMarket).run(r.messages[:l.next]))
}

// measureLinks takes the links in turn at every step, each with the others at rest. The round trips
// use at most a twentieth of the workload, the open loops a quarter, and the pipelined runs half.
func (r *runner) measureLinks(ctx context.Context, memory, disk, echo *link) error {
	each := func(step func(*link) error) func() error {
		return func() (err error) {
			for _, l := range []*link{echo, memory, disk} {
				if err = cmp.Or(err, echo.keepAlive(), memory.keepAlive(), disk.keepAlive()); err == nil {
					err = step(l)
				}
				if err == nil && l.settle != nil {
					l.settle()
				}
			}
			return err
		}
	}
	syncs := latency.NewRecorder()
	const blocks, slowerOnDisk = 5, 5
	block := each(func(l *link) error {
		count, within := r.trips/blocks, r.paceFor/blocks
		if l != disk {
			return l.oneAtATime(count, within)
		}
		count /= slowerOnDisk
		return cmp.Or(l.oneAtATime(count, within), host.TimeSyncs(syncs, r.scratch, count, within))
	})
	if err := r.inTurn(ctx, "one at a time", block, block, block, block, block); err != nil {
		return err
	}
	for _, rate := range offeredPerSecond {
		r.say("%.0f a second", rate)
		if err := each(func(l *link) error {
			times := latency.NewRecorder()
			err := l.openLoop(times, rate, int(rate*r.paceFor.Seconds()))
			l.loads = append(l.loads, load{OfferedPerSecond: rate, times: timesOf(times)})
			return err
		})(); err != nil {
			return err
		}
	}
	if err := r.inTurn(ctx, "pipelined", each(func(l *link) error { return l.pipelined(len(r.messages) / 2 / r.rounds) })); err != nil {
		return err
	}
	r.report.Wire = &wireFigures{memory.figures(), disk.figures(), echo.figures(), timesOf(syncs)}
	return nil
}
