package appliance

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// Options say how to run a venue.
type Options struct {
	File      *config.File
	Data      string // the data directory; "" keeps no journal
	MustBeNew bool   // refuse a data directory whose journal holds anything
	Directory *directory.Directory
	// Sinks see every event, those of recovery included, after Directory has.
	Sinks []sequencer.Sink
	// Refused hears of each tuning setting that the host refuses. The venue carries on.
	Refused func(error)
}

// An Appliance is a running venue.
type Appliance struct {
	*sequencer.Sequencer
	Directory *directory.Directory
	Recovered journal.Summary

	options Options
	venue   *venue.Venue
	journal *journal.Journal

	mu       sync.Mutex
	fromFile map[definition]msg.Message // the venue file's last word on each
	refusal  *msg.Refused               // the latest refusal of one
	date     msg.Date
}

var waits = [...]sequencer.Wait{config.WaitPark: sequencer.Park, config.WaitYield: sequencer.Yield, config.WaitSpin: sequencer.Spin}

// Open rebuilds the venue from its journal and starts it. It journals nothing itself.
func Open(o Options) (*Appliance, error) {
	a := &Appliance{Directory: o.Directory, options: o, fromFile: map[definition]msg.Message{}}
	settings := o.File.Tuning
	a.report(tuning.HugePages(settings.HugePages))
	a.report(tuning.FastClock())
	if settings.Wait == config.WaitSpin && tuning.Usable() == 1 {
		a.report(errors.New(`wait = "spin" needs a second CPU, so the matcher will yield instead`))
	}
	var err error
	if a.venue, err = venue.New(rand.Uint64()); err != nil {
		return nil, err
	}
	start := sequencer.Config{Venue: a.venue, Sink: a.deliver, Wait: waits[settings.Wait], SpinFor: settings.SpinFor}
	if o.Data != "" {
		if start.Last, err = a.recover(); err != nil {
			return nil, errors.Join(err, a.venue.Close())
		}
		start.Log = a.journal
	}
	if cpu := settings.CPU; cpu != nil {
		start.Pinned = func() {
			err := tuning.Pin(*cpu)
			if err == nil {
				err = tuning.Reserve(*cpu)
			}
			a.report(err)
		}
	}
	a.Sequencer = sequencer.Start(start)
	return a, nil
}

func (a *Appliance) report(err error) {
	if err != nil && a.options.Refused != nil {
		a.options.Refused(err)
	}
}

func (a *Appliance) recover() (last sequencer.Seq, err error) {
	file := a.options.File
	o := journal.Options{SegmentBytes: file.Journal.SegmentSize}
	if file.Venue.Ack == config.AckMemory {
		o.Ack = journal.AckMemory
	}
	flush := sequencer.Attach(a.venue, a.deliver)
	reader := sequencer.Reader{Each: func(_ sequencer.Seq, c msg.Command) error {
		if a.options.MustBeNew {
			return fmt.Errorf("%s already holds a journal; name a new or empty directory", a.options.Data)
		}
		return a.venue.Apply(c)
	}}
	if a.journal, err = journal.Open(a.options.Data, o, reader.Entry); err != nil {
		return 0, err
	}
	flush()
	a.Recovered = a.journal.Recovered()
	return reader.Last, nil
}

func (a *Appliance) deliver(events msg.EventRun) {
	for e := range events.All() {
		if t := e.Message().Template(); t.Administrative() || t == msg.RefusedID && e.To().Channel == msg.ChannelFile {
			a.Directory.Learn(e.Message())
			a.learn(e)
		}
	}
	for _, sink := range a.options.Sinks {
		sink(events)
	}
}

// Warm commits the arenas' memory and settles the collector, so that no order
// pays for either. Call it after the limits are loaded and before trading starts.
func (a *Appliance) Warm() error {
	settings := a.options.File.Tuning
	a.report(tuning.Collector(settings.GCPercent, settings.MemoryLimit))
	runtime.GC()
	return a.Query(func(v *venue.Venue) {
		a.report(tuning.Prefault(v.Memory()))
		if settings.LockMemory {
			a.report(tuning.Lock(v.Memory()))
		}
	})
}

// Close finishes what has been submitted, syncs the journal and frees the venue.
func (a *Appliance) Close() error {
	err := a.Stop()
	if a.journal != nil {
		if closing := a.journal.Close(); err == nil {
			err = closing
		}
	}
	return errors.Join(err, a.venue.Close())
}

// Hash digests the venue's state. Trading waits meanwhile, so it is for the end of a run.
func (a *Appliance) Hash() (sum venue.Hash, err error) {
	err = a.Query(func(v *venue.Venue) { sum = v.Hash() })
	return sum, err
}
