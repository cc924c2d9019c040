package appliance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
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

// A Host applies a venue file's tuning.
type Host struct {
	File *config.File
	// Refused, if set, hears of each setting that the host refuses. The venue carries on.
	Refused func(error)
	// Warn, if set, hears of a listing or a schedule that could not be journaled. The venue carries on.
	Warn func(error)
}

func (h Host) warn(err error) {
	if err != nil && h.Warn != nil {
		h.Warn(err)
	}
}

func (h Host) report(err error) {
	if err != nil && h.Refused != nil {
		h.Refused(err)
	}
}

// Prepare applies what must come before any arena is touched.
func (h Host) Prepare() {
	h.report(tuning.HugePages(h.File.Tuning.HugePages))
	h.report(tuning.FastClock())
	addProcs()
	if h.File.Tuning.Wait == config.WaitSpin && tuning.Usable() == 1 {
		h.report(errors.New(`wait = "spin" needs a second CPU, so the matcher will yield instead`))
	}
}

// addProcs gives the pinned goroutine and the taker of snapshots a P each, beyond
// those for the gateways. With none idle, the runtime also takes the P away from
// a goroutine that is in a sync, which then waits to get one back.
var addProcs = sync.OnceFunc(func() {
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 2)
	}
})

// Warm commits an image's arenas and settles the collector, so that no order pays for either.
func (h Host) Warm(im *Image) {
	settings := h.File.Tuning
	h.report(tuning.Collector(settings.GCPercent, settings.MemoryLimit))
	runtime.GC()
	h.report(tuning.Prefault(im.venue.Memory()))
	if settings.LockMemory {
		h.report(tuning.Lock(im.venue.Memory()))
	}
}

func (h Host) pin() {
	if cpu := h.File.Tuning.CPU; cpu != nil {
		err := tuning.Pin(*cpu)
		if err == nil {
			err = tuning.Reserve(*cpu)
		}
		h.report(err)
	}
}

// An Appliance is a running venue.
type Appliance struct {
	*sequencer.Sequencer
	Directory *directory.Directory

	host    Host
	image   *Image
	journal *journal.Journal // if Open opened it

	loading sync.Mutex // held from planning definitions until they are journaled
	turnsAt msg.Time   // the next turn of the running clock
}

var waits = [...]sequencer.Wait{config.WaitPark: sequencer.Park, config.WaitYield: sequencer.Yield, config.WaitSpin: sequencer.Spin}

// Start runs an image that is at the end of log, which may be nil. It journals nothing itself.
func (h Host) Start(im *Image, log sequencer.Log) *Appliance {
	im.stopReading()
	settings := h.File.Tuning
	return &Appliance{Directory: im.Directory, host: h, image: im, Sequencer: sequencer.Start(sequencer.Config{
		Venue: im.venue, Log: log, Sink: im.deliver, Last: im.Seq(), Wait: waits[settings.Wait], SpinFor: settings.SpinFor, Pinned: h.pin,
		Lend: settings.Wait == config.WaitPark && settings.CPU == nil,
	})}
}

// Options say how Open runs a venue.
type Options struct {
	File      *config.File
	Data      string // the data directory; "" keeps no journal
	MustBeNew bool   // refuse a data directory whose journal holds anything
	Directory *directory.Directory
	// Sinks see every event from the journal's first, after Directory has.
	Sinks         []sequencer.Sink
	Refused, Warn func(error) // as for Host
}

// Open starts a lone venue with no gateways and no snapshots, after replaying its whole journal.
func Open(o Options) (*Appliance, error) {
	host := Host{o.File, o.Refused, o.Warn}
	host.Prepare()
	im, err := NewImage(o.Data, Derived{Directory: o.Directory, Sinks: o.Sinks})
	if err != nil {
		return nil, err
	}
	if o.Data == "" {
		return host.Start(im, nil), nil
	}
	j, err := OpenJournal(o.File, o.Data)
	if err != nil {
		return nil, im.closing(err)
	}
	if last := j.Recovered().Last; last > 0 && o.MustBeNew {
		err = fmt.Errorf("%s already holds a journal; name a new or empty directory", o.Data)
	} else {
		err = im.Advance(context.Background(), last)
	}
	if err != nil {
		return nil, im.closing(cmp.Or(err, j.Close()))
	}
	a := host.Start(im, j)
	a.journal = j
	return a, nil
}

// Warm is Host.Warm. Call it after the limits are loaded and before trading starts.
func (a *Appliance) Warm() error { return a.Query(func(*venue.Venue) { a.host.Warm(a.image) }) }

// Close finishes what has been submitted and frees the venue. After Open it also closes the journal.
func (a *Appliance) Close() error {
	err := a.Stop()
	if a.journal != nil {
		err = cmp.Or(err, a.journal.Close())
	}
	return a.image.closing(err)
}

// Hash digests the venue's state. Trading waits meanwhile, so it is for the end of a run.
func (a *Appliance) Hash() (sum venue.Hash, err error) {
	err = a.Query(func(v *venue.Venue) { sum = v.Hash() })
	return sum, err
}
