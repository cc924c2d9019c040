package bench

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/tuning"
)

// batch is how many commands are submitted together, at most.
const batch = 256

// A trial is commands for a venue in this process, with the trades that they must give.
type trial struct {
	file   *config.File
	setUp  func(*appliance.Appliance) error // not timed
	length int
	encode func(b *msg.Commands, i int)
	want   func(count int) (tally, error) // of the first so many commands
}

func (r *runner) newTrial(m market, messages []bare.Message) (*trial, error) {
	file, err := config.Parse("the benchmark's venue file", strings.NewReader(m.file(config.AckMemory, r.Tuning).text))
	return &trial{
		file: file, setUp: (*appliance.Appliance).Resume, length: len(messages),
		encode: func(b *msg.Commands, i int) { m.encode(b, &messages[i]) },
		want:   remembered(func(count int) (tally, error) { return newPlainBook(m).run(messages[:count]), nil }),
	}, err
}

// remembered spares working out the same trades in every round.
func remembered(want func(count int) (tally, error)) func(count int) (tally, error) {
	known := map[int]tally{}
	return func(count int) (t tally, err error) {
		t, ok := known[count]
		if !ok {
			if t, err = want(count); err == nil {
				known[count] = t
			}
		}
		return t, err
	}
}

// A pipeline is a trial's venue, running.
type pipeline struct {
	*appliance.Appliance
	*trial
	commands msg.Commands
	trades   tally
}

// open starts a venue as `outcry serve` does, on a fresh journal in data, or with none if that is "".
func (r *runner) open(t *trial, data string) (*pipeline, error) {
	p := &pipeline{trial: t, commands: msg.Commands{Run: make([]byte, 0, sequencer.MaxBatchBytes)}}
	err := os.RemoveAll(data)
	if err == nil {
		p.Appliance, err = appliance.Open(appliance.Options{
			File: t.file, Data: data, Directory: new(directory.Directory), Sinks: []sequencer.Sink{p.trades.take}, Refused: r.refused,
		})
	}
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(t.setUp(p.Appliance), p.Warm()); err != nil {
		return nil, cmp.Or(err, p.Close())
	}
	return p, nil
}

func (r *runner) data() string { return filepath.Join(r.scratch, "data") }

func (r *runner) refused(err error) {
	if !slices.Contains(r.report.Refused, err.Error()) {
		r.report.Refused = append(r.report.Refused, err.Error())
	}
}

// submit sends some commands together, unless they are too long for that.
func (p *pipeline) submit(from, to int, sent tuning.Nanos) (last sequencer.Ticket, err error) {
	for from < to && err == nil {
		p.commands.Reset()
		p.commands.Time = msg.Now()
		for ; from < to && len(p.commands.Run) < sequencer.MaxBatchBytes/2; from++ {
			p.encode(&p.commands, from)
		}
		last, err = p.Submit(&p.commands, sent)
	}
	return last, err
}

// send keeps enough batches in flight for matching to go on while the sender encodes, journals or waits for its CPU.
func (p *pipeline) send(count int) (err error) {
	var inFlight [16]sequencer.Ticket
	var last sequencer.Ticket
	for at := 0; at < count && err == nil; at += batch {
		slot := &inFlight[at/batch%len(inFlight)]
		if err = p.Await(*slot); err == nil {
			last, err = p.submit(at, min(at+batch, count), tuning.Now())
		}
		*slot = last
	}
	return cmp.Or(err, p.Await(last))
}

// A pace is what a run at full speed measured.
type pace struct {
	perSecond   float64
	matchNanos  float64 // the pinned goroutine's time for each command
	allocations float64 // for each command
}

// flatOut sends count commands as fast as the pipeline takes them.
func (p *pipeline) flatOut(count int) (result pace, err error) {
	var before, after runtime.MemStats
	p.Stages.Match.Recent()
	result.perSecond = perSecond(count, func() {
		runtime.ReadMemStats(&before)
		err = p.send(count)
		runtime.ReadMemStats(&after)
	})
	// Each command is recorded with the time of its whole batch.
	result.matchNanos = float64(p.Stages.Match.Recent().Sum) / float64(count) / float64(min(batch, count))
	result.allocations = float64(after.Mallocs-before.Mallocs) / float64(count)
	return result, err
}

// finish closes the venue, and checks the trades of the commands that it was sent.
func (p *pipeline) finish(count int) error {
	closing := p.Close()
	want, err := p.want(count)
	return cmp.Or(closing, err, check("pipeline", p.trades, want))
}

// paces are the rounds of one trial.
type paces []pace

func (rounds paces) median(of func(pace) float64) float64 {
	samples := make([]float64, len(rounds))
	for i, p := range rounds {
		samples[i] = of(p)
	}
	return median(samples)
}

func (rounds paces) perSecond() float64 {
	return rounds.median(func(p pace) float64 { return p.perSecond })
}

func (rounds paces) matchNanos() float64 {
	return rounds.median(func(p pace) float64 { return p.matchNanos })
}

// round returns a step that runs a whole trial at full speed in a new venue.
func (r *runner) round(t *trial, data string, into *paces) func() error {
	return func() error {
		p, err := r.open(t, data)
		if err != nil {
			return err
		}
		result, err := p.flatOut(t.length)
		*into = append(*into, result)
		return cmp.Or(err, p.finish(t.length))
	}
}
