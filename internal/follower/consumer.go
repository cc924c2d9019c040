package follower

import (
	"errors"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
)

// A Mark is the last command that a consumer has. The zero Mark is the start of the journal.
// Entry and Sum tie it to one journal; a Mark with only Seq is taken on trust.
type Mark struct {
	Seq   sequencer.Seq
	Entry journal.Index
	Sum   uint32
}

// ErrDiverged means that the journal does not hold a Mark's command: it has been
// replaced or cut short. What the consumer made of the old one is then wrong.
var ErrDiverged = errors.New("the journal does not hold the command that was last taken from it")

// A Step is one command, and the venue just after it. It is valid only during the call that it is given to.
type Step struct {
	Seq     sequencer.Seq
	Command msg.Command  // with its sender and time
	Events  msg.EventRun // also those of timers that fell due
	Date    msg.Date     // of the latest NewDay
	Names   *directory.Directory
	Venue   *venue.Venue // for reading only

	entry journal.Index
}

// Mark returns the place to go on from once this step is kept.
func (s *Step) Mark() Mark { return Mark{s.Seq, s.entry, sumOf(s.Command)} }

// A Consumer is called from one goroutine. An error from it ends the following, and is returned as is.
type Consumer interface {
	// Take receives each command after the consumer's Mark, in order.
	Take(s *Step) error
	// Flush says that everything up to at has been taken. It comes on catching up
	// with the journal, the first time even with nothing taken, and now and then on the way.
	Flush(at Mark, caughtUp bool) error
}

// Each is a Consumer with nothing to flush.
type Each func(s *Step) error

// Take calls the function.
func (e Each) Take(s *Step) error { return e(s) }

// Flush does nothing.
func (Each) Flush(Mark, bool) error { return nil }
