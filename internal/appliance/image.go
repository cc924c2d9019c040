package appliance

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"sync/atomic"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
)

// A Part is state derived from events that a snapshot must therefore carry.
type Part interface {
	Take(events msg.EventRun)
	State(c *snap.Codec)
}

// Derived is what follows a venue's events, in this order.
type Derived struct {
	Directory *directory.Directory
	Parts     []Part
	Sinks     []sequencer.Sink // keep nothing that a snapshot needs
	Close     func()           // may be nil
}

// An Image is a venue, with what is derived from it, as of some entry of a journal.
// Recovery, a standby and the taker of snapshots each bring one forward. It
// belongs to one goroutine, until Start gives it to a sequencer.
type Image struct {
	Derived
	// Index is the last entry applied, and Restored the snapshot that it began from, or 0.
	Index, Restored journal.Index
	// Replayed counts the commands applied since then.
	Replayed sequencer.Seq

	data     string
	venue    *venue.Venue
	flush    func()
	commands sequencer.Reader
	entries  *journal.Reader
	entrySum uint32                // of the entry at Index, which ties a snapshot to its journal
	alarm    atomic.Pointer[alarm] // while the clock runs
	memory
}

// NewImage returns the image of an empty journal.
func NewImage(data string, d Derived) (*Image, error) {
	v, err := venue.New(rand.Uint64())
	if err != nil {
		return nil, err
	}
	im := &Image{Derived: d, data: data, venue: v, memory: memory{latest: definitions{}, fromFile: definitions{}}}
	im.flush = sequencer.Attach(v, im.deliver)
	im.commands.Each = func(_ sequencer.Seq, c msg.Command) error {
		im.Replayed++
		return v.Apply(c)
	}
	return im, nil
}

// Seq returns the number of the last command applied.
func (im *Image) Seq() sequencer.Seq { return im.commands.Last }

// Capacity returns the limit on orders, by which the arenas are mostly sized.
func (im *Image) Capacity() uint32 {
	limits, _ := im.venue.Usage()
	return limits.Orders
}

// Hash digests the venue's state.
func (im *Image) Hash() venue.Hash { return im.venue.Hash() }

// Advance applies the journal as far as an entry that is known to be committed.
func (im *Image) Advance(ctx context.Context, through journal.Index) error {
	defer im.flush()
	for im.Index < through {
		if err := im.step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// AdvanceToCheckpoint applies the journal to the end of the entry that holds a
// checkpoint, or a later one, which is known to be committed.
func (im *Image) AdvanceToCheckpoint(ctx context.Context, c msg.Checkpoint) error {
	for im.Checkpoint().After < c.After {
		if err := im.step(ctx); err != nil {
			return err
		}
		im.flush()
	}
	return nil
}

func (im *Image) step(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	e, err := im.read(im.Index + 1)
	if err == nil {
		err = im.commands.Entry(e)
	}
	if err == nil {
		im.Index, im.entrySum = e.Index, sumOf(e)
	}
	return err
}

// sumOf needs only an entry's start, where the first command's number and time are.
func sumOf(e journal.Entry) uint32 { return crc32.ChecksumIEEE(e.Data[:min(len(e.Data), 256)]) }

// read returns the entry at, which after the first call must be the next one.
func (im *Image) read(at journal.Index) (e journal.Entry, err error) {
	if im.entries == nil {
		if im.entries, err = journal.OpenReader(im.data, at); err != nil {
			return e, err
		}
	}
	if e, err = im.entries.Next(); err != nil {
		return e, fmt.Errorf("reading journal entry %d: %w", at, err)
	}
	return e, nil
}

func (im *Image) deliver(events msg.EventRun) {
	alarm := im.alarm.Load()
	for e := range events.All() {
		if alarm != nil {
			alarm.hear(e.Message())
		}
		if t := e.Message().Template(); t.Administrative() || t == msg.RefusedID && e.To().Channel == msg.ChannelFile {
			im.Directory.Learn(e.Message())
			im.learn(e)
		}
	}
	for _, part := range im.Parts {
		part.Take(events)
	}
	for _, sink := range im.Sinks {
		sink(events)
	}
}

func (im *Image) stopReading() {
	if im.entries != nil {
		_ = im.entries.Close() // it only reads
		im.entries = nil
	}
}

// Close frees the venue and what is derived from it.
func (im *Image) Close() error {
	im.stopReading()
	if im.Derived.Close != nil {
		im.Derived.Close()
	}
	return im.venue.Close()
}

// closing returns err, after closing the image.
func (im *Image) closing(err error) error { return errors.Join(err, im.Close()) }
