package appliance

import (
	"errors"
	"fmt"
	"io"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/journal"
)

// OpenJournal opens a data directory's journal. What a whole snapshot covers is not read again.
func OpenJournal(file *config.File, data string) (*journal.Journal, error) {
	o := journal.Options{SegmentBytes: file.Journal.SegmentSize}
	if file.Venue.Ack == config.AckMemory {
		o.Ack = journal.AckMemory
	}
	all, err := journal.Snapshots(data)
	if err != nil {
		return nil, err
	}
	for _, at := range all {
		if journal.CheckSnapshot(data, at) == nil {
			o.From = at
			break
		}
	}
	j, err := journal.Open(data, o, nil)
	if _, short := errors.AsType[*journal.ShortError](err); short {
		err = fmt.Errorf("the snapshot %s is ahead of the journal: %w", journal.SnapshotPath(data, o.From), err)
	}
	return j, err
}

// Restore returns the image in the newest snapshot that loads, or else that of an
// empty journal. derive is called afresh for each try, and skipped is told of each failure.
func Restore(data string, derive func() Derived, skipped func(error)) (*Image, error) {
	all, err := journal.Snapshots(data)
	if err != nil {
		return nil, err
	}
	for _, at := range all {
		im, err := NewImage(data, derive())
		if err != nil {
			return nil, err
		}
		if err = im.load(at); err == nil {
			return im, nil
		}
		skipped(im.closing(fmt.Errorf("%s: %w", journal.SnapshotPath(data, at), err)))
	}
	return NewImage(data, derive())
}

func (im *Image) placeAt(at journal.Index) error {
	e, err := im.read(at)
	im.Index, im.Restored, im.entrySum = at, at, sumOf(e)
	return err
}

func (im *Image) load(at journal.Index) error {
	if err := im.placeAt(at); err != nil {
		return err
	}
	return journal.ReadSnapshot(im.data, at, func(r io.Reader) error { return snap.Load(r, im.state) })
}

// Snapshot writes the image. The journal must be on disk as far as Index, or a
// power cut could leave the snapshot ahead of it.
func (im *Image) Snapshot() error {
	return journal.WriteSnapshot(im.data, im.Index, func(w io.Writer) error { return snap.Save(w, im.state) })
}

func (im *Image) state(c *snap.Codec) {
	im.placeState(c)
	im.venueState(c)
	for _, part := range im.Parts {
		part.State(c)
	}
}

func (im *Image) placeState(c *snap.Codec) {
	c.Section("image", 1)
	snap.Int(c, &im.commands.Last)
	// This is checked before any part opens the files that it names.
	sum := im.entrySum
	if snap.Int(c, &sum); sum != im.entrySum {
		c.Fail(errors.New("it was taken from a different journal"))
	}
}

func (im *Image) venueState(c *snap.Codec) {
	im.memory.state(c)
	// Those who keep definitions learn them again as events, and need not save them.
	if c.Loading() && c.OK() {
		for _, m := range im.latest.inOrder() {
			im.venue.Out.Append(msg.Party{}, m)
		}
		im.flush()
	}
	im.venue.State(c)
}
