package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/tuning"
)

// offeredPerSecond are the rates of the open-loop runs.
var offeredPerSecond = []int{10_000, 100_000}

// wire measures `outcry serve`, in both ack modes.
func (r *runner) wire(ctx context.Context) (*Wire, error) {
	packets := r.script()
	var links []*link
	for _, ack := range []config.Ack{config.AckMemory, config.AckDisk} {
		l, stop, err := r.openVenueLink(ctx, ack, packets)
		if err != nil {
			return nil, err
		}
		defer stop()
		links = append(links, l)
	}
	p, err := r.startPeer(ctx, "bench-echo")
	if err != nil {
		return nil, err
	}
	defer p.stop()
	echo, err := dial(p.address, packets)
	if err != nil {
		return nil, err
	}
	w, err := r.measureLinks(links[0], links[1], echo)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return w, cmp.Or(r.checkLink(links[0]), r.checkLink(links[1]))
}

// script is the workload, and then a cancel that names no order.
func (r *runner) script() *script {
	return newScript(append(slices.Clone(r.messages), bare.Message{Action: bare.Cancel, Seq: uint64(len(r.messages))}))
}

// checkLink sends the script's last packet, whose answer comes after every fill, and checks the trades.
func (r *runner) checkLink(l *link) error {
	want := runPlain(r.messages[:l.next])
	l.next = len(r.messages)
	return cmp.Or(l.oneAtATime(1), check("venue over the wire", l.trades, want))
}

func (r *runner) openVenueLink(ctx context.Context, ack config.Ack, packets *script) (l *link, stop func(), err error) {
	text, password := venueText(ack)
	if r.CPU != nil && r.Suite != "cluster" {
		text += fmt.Sprintf("[tuning]\ncpu = %d\n", *r.CPU)
	}
	path := filepath.Join(r.scratch, ack.String()+".toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return nil, nil, err
	}
	p, err := r.startPeer(ctx, "serve", "--config", path, "--data", filepath.Join(r.scratch, ack.String()))
	if err != nil {
		return nil, nil, err
	}
	if l, err = logIn(p.address, password, packets); err != nil {
		p.stop()
	}
	return l, p.stop, err
}

// measureLinks takes the links in turn at every step, so that noise falls on them alike.
func (r *runner) measureLinks(memory, disk, echo *link) (w *Wire, err error) {
	w = new(Wire)
	results := map[*link]*Link{memory: &w.Memory, disk: &w.Disk, echo: &w.Echo}
	inTurn := func(step func(*link) error) {
		for _, l := range []*link{echo, memory, disk} {
			if err = cmp.Or(err, echo.keepAlive(), memory.keepAlive(), disk.keepAlive()); err == nil {
				err = step(l)
			}
		}
	}
	syncs := latency.NewRecorder()
	const blocks, slowerOnDisk = 5, 5
	for round := 1; round <= r.rounds; round++ {
		r.say("wire round %d of %d, one at a time", round, r.rounds)
		for range blocks {
			inTurn(func(l *link) error {
				if l != disk {
					return l.oneAtATime(r.trips / blocks)
				}
				count := r.trips / blocks / slowerOnDisk
				return cmp.Or(l.oneAtATime(count), r.writeAndSync(syncs, count))
			})
		}
	}
	for _, rate := range offeredPerSecond {
		r.say("wire at %d a second", rate)
		inTurn(func(l *link) error {
			load, err := l.openLoop(rate, int(float64(rate)*r.paceFor.Seconds()))
			results[l].Loads = append(results[l].Loads, load)
			return err
		})
	}
	r.say("wire, pipelined") // three quarters of the workload; the other runs have shared the rest
	for range r.rounds {
		inTurn(func(l *link) error { return l.pipelined(len(r.messages) * 3 / 4 / r.rounds) })
	}
	if err != nil {
		return nil, err
	}
	for l, result := range results {
		result.Latency, result.PipelinedPerSecond = latencyOf(l.trips.Total()), median(l.rates)
	}
	w.Sync = latencyOf(syncs.Total())
	return w, nil
}

// writeAndSync times the least that a durable order could cost: one small write
// into a file already allocated and written, then a sync of its data.
func (r *runner) writeAndSync(times *latency.Recorder, count int) (err error) {
	const recordBytes, pageBytes = 160, 4096
	f, err := os.OpenFile(filepath.Join(r.scratch, "sync"), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, f.Close()) }()
	for at := 0; at < count*recordBytes && err == nil; at += pageBytes {
		_, err = f.WriteAt(make([]byte, pageBytes), int64(at))
	}
	err = cmp.Or(err, f.Sync())
	record := slices.Repeat([]byte{1}, recordBytes)
	for i := 0; i < count && err == nil; i++ {
		start := tuning.Now()
		if _, err = f.WriteAt(record, int64(i*recordBytes)); err == nil {
			err = syncData(f)
		}
		times.Record(tuning.Now()-start, 1)
	}
	return err
}
