package sequencer

import (
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// Seq numbers commands from 1, over the life of a journal.
type Seq uint64

// A Sink receives events once their commands are durable, in order and one call at
// a time. The run is valid only during the call. A Sink holds up every reply, so
// in a serving venue it must not block, and it must not call the Sequencer.
type Sink func(events msg.EventRun)

// A Log makes commands durable: *journal.Journal alone, or *cluster.Lease on a
// majority. Commit is called for queries too, with nothing appended, so that a
// leader that has been deposed can refuse to answer them.
type Log interface {
	Append(term journal.Term, kind journal.Kind, parts ...[]byte) (journal.Index, error)
	Commit() error
}

// Config is what Start needs. The Sequencer owns Venue and Log until Stop returns.
type Config struct {
	Venue *venue.Venue
	Log   Log // nil keeps no journal
	Sink  Sink
	Last  Seq // of the last command that Log already holds

	Wait    Wait
	SpinFor time.Duration // how long Park spins first
	// Lend lets whoever awaits a few commands run them, while the pinned goroutine
	// is idle. It is for a venue that has no CPU of its own.
	Lend bool
	// Pinned, if set, runs on the pinned goroutine's thread before the first command.
	Pinned func()
}

// Stages holds a histogram for each step of a command's way. Commands submitted
// together are timed together, and each counts as a sample.
type Stages struct {
	Queue   *latency.Recorder // from the intended send until the pinned goroutine takes it
	Match   *latency.Recorder // risk checks, matching and writing events
	Journal *latency.Recorder // from then until it is durable
	Total   *latency.Recorder // from the intended send until it is durable
}

// ErrStopped is the answer to commands that come after Stop.
var ErrStopped = errors.New("the venue is shutting down")

// A cursor is a position that one goroutine moves and others watch, alone on its cache lines.
type cursor struct {
	atomic.Uint64
	_ [120]byte
}

// A Sequencer runs a venue. Its methods are safe from any goroutine.
type Sequencer struct {
	// Positions in the command ring, in cells: released <= matched <= claimed.
	claimed, matched, released cursor
	// wanted is how far the pinned goroutine must go. Without Lend, that is all the way.
	wanted cursor
	// Positions in the event ring, in bytes.
	stalledAt, delivered cursor
	// origin is a position at the start of events. It moves only while every event has been delivered.
	origin cursor

	Stages Stages

	commands commandRing
	events   []byte
	patience patience
	// The pinned goroutine sleeps on work, and the releaser on progress.
	work, progress *tuning.Bell

	_        [64]byte
	matching atomic.Bool // whoever sets it owns matcher
	matcher  *matcher
	lends    bool
	_        [64]byte

	seq     atomic.Uint64
	failure atomic.Pointer[error]
	failed  chan struct{}
	exited  chan struct{}

	turn      sync.Mutex
	turnEnded sync.Cond
	releasing bool // whoever sets it owns releaser
	releaser  releaser
}

// Start begins running the venue.
func Start(c Config) *Sequencer {
	s := &Sequencer{
		Stages:   Stages{latency.NewRecorder(), latency.NewRecorder(), latency.NewRecorder(), latency.NewRecorder()},
		commands: newCommandRing(),
		events:   arena.Collected(eventRingBytes + maxFrameBytes),
		patience: newPatience(c.Wait, c.SpinFor),
		work:     tuning.NewBell(),
		progress: tuning.NewBell(),
		failed:   make(chan struct{}),
		exited:   make(chan struct{}),
		releaser: releaser{log: c.Log, sink: c.Sink, last: c.Last, parts: make([][]byte, 1, ringCells+1)},
	}
	s.turnEnded.L = &s.turn
	s.seq.Store(uint64(c.Last))
	if s.lends = c.Lend; !c.Lend {
		s.wanted.Store(math.MaxUint64)
	}
	s.matcher = &matcher{Sequencer: s, venue: c.Venue, discarded: make([]byte, maxFrameBytes)}
	c.Venue.Out = msg.Events{Refill: s.matcher.refill}
	ready := make(chan struct{})
	go s.matcher.run(c.Pinned, ready)
	<-ready
	return s
}

func (s *Sequencer) offsetOf(position uint64) int {
	return int((position - s.origin.Load()) % eventRingBytes)
}

// Seq returns the number of the last durable command.
func (s *Sequencer) Seq() Seq { return Seq(s.seq.Load()) }

// Failed is closed once the Sequencer takes no more commands. Err says why.
func (s *Sequencer) Failed() <-chan struct{} { return s.failed }

// Err returns ErrStopped, or the failure that ended all acknowledgements, or nil.
func (s *Sequencer) Err() error {
	if err := s.failure.Load(); err != nil {
		return *err
	}
	return nil
}

func (s *Sequencer) fail(err error) {
	if s.failure.CompareAndSwap(nil, &err) {
		close(s.failed)
		s.work.Ring()
		s.progress.Ring()
	}
}

// Stop releases what has been submitted and ends the pinned goroutine. It returns
// the failure that came first, if there was one.
func (s *Sequencer) Stop() error {
	_ = s.Await(Ticket(s.claimed.Load())) // Err has the same error
	s.fail(ErrStopped)
	<-s.exited
	s.turn.Lock()
	for s.releasing {
		s.turnEnded.Wait()
	}
	s.turn.Unlock()
	if err := s.Err(); !errors.Is(err, ErrStopped) {
		return err
	}
	return nil
}

// Do timestamps commands, submits them and awaits them.
func (s *Sequencer) Do(commands *msg.Commands) error {
	commands.Run.Stamp(msg.Now())
	ticket, err := s.Submit(commands, tuning.Now())
	if err != nil {
		return err
	}
	return s.Await(ticket)
}

// Query runs read between two commands, and returns once
// everything that it could see is durable. read must be brief, and must neither
// block nor change the venue.
func (s *Sequencer) Query(read func(*venue.Venue)) error {
	ticket, err := s.publish(nil, 0, tuning.Now(), read)
	if err != nil {
		return err
	}
	if err = s.Await(ticket); err != nil {
		<-s.exited // read may still be writing to the caller's variables
	}
	return err
}
