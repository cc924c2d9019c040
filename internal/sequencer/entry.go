package sequencer

import (
	"encoding/binary"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
)

// commandsEntry is the kind of journal entry that holds an entryHeader and then
// a msg.CommandRun. A change to that layout must take a new kind.
const commandsEntry journal.Kind = 1

// A cluster's own entries carry no commands.
const (
	emptyEntry      journal.Kind = 2 // Raft writes one for each new leader
	membershipEntry journal.Kind = 3
)

// An entryHeader is the Seq of an entry's first command.
type entryHeader [8]byte

func (h *entryHeader) put(first Seq) []byte {
	binary.LittleEndian.PutUint64(h[:], uint64(first))
	return h[:]
}

// FirstSeq returns the number of an entry's first command, if it holds commands.
func FirstSeq(e journal.Entry) (Seq, bool) {
	if e.Kind != commandsEntry || len(e.Data) < len(entryHeader{}) {
		return 0, false
	}
	return Seq(binary.LittleEndian.Uint64(e.Data)), true
}

// A Reader takes a journal's entries apart into numbered commands.
type Reader struct {
	// Each receives the commands in order. Its error is returned as is.
	Each func(seq Seq, c msg.Command) error
	// Last is the number of the last command that Each has taken.
	Last Seq
}

// Entry is the callback for journal.Open and journal.Read.
func (r *Reader) Entry(e journal.Entry) error {
	if e.Kind == emptyEntry || e.Kind == membershipEntry {
		return nil
	}
	first, ok := FirstSeq(e)
	if !ok {
		return fmt.Errorf("journal entry %d is of kind %d, which is not Outcry's or was %w", e.Index, e.Kind, msg.ErrNewer)
	}
	if first != r.Last+1 {
		return fmt.Errorf("journal entry %d starts at command %d, but %d is next", e.Index, first, r.Last+1)
	}
	run := msg.CommandRun(e.Data[len(entryHeader{}):])
	if valid, err := run.Validate(); err != nil {
		return fmt.Errorf("journal entry %d, command %d: %w", e.Index, r.Last+1+Seq(valid), err)
	}
	for c := range run.All() {
		if err := r.Each(r.Last+1, c); err != nil {
			return err
		}
		r.Last++
	}
	return nil
}

// Attach sends a venue's events straight to sink, for running it without a
// Sequencer. Events are gathered, so call flush after the last command.
func Attach(v *venue.Venue, sink Sink) (flush func()) {
	out := &v.Out
	flush = func() {
		sink(out.Space[:out.Used])
		out.Used = 0
	}
	out.Space, out.Used, out.Refill = make([]byte, maxFrameBytes), 0, func(int) { flush() }
	return flush
}
