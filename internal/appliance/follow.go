package appliance

import (
	"errors"
	"io"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
)

var (
	errTooNew = errors.New("the snapshot is past the command asked for")
	errEnough = errors.New("the venue is loaded, and the parts are not wanted")
)

// RestoreBefore returns the image in the newest snapshot that loads and goes no further than a
// command, or else that of an empty journal. The image has no Parts, so it must not be saved.
func RestoreBefore(data string, last sequencer.Seq, derive func() Derived) (*Image, error) {
	all, err := journal.Snapshots(data)
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(all) && last > 0; i++ {
		im, err := NewImage(data, derive())
		if err != nil {
			return nil, err
		}
		if errors.Is(im.loadVenue(all[i], last), errEnough) {
			return im, nil
		}
		if err := im.Close(); err != nil {
			return nil, err
		}
	}
	return NewImage(data, derive())
}

func (im *Image) loadVenue(at journal.Index, last sequencer.Seq) error {
	if err := im.placeAt(at); err != nil {
		return err
	}
	return journal.ReadSnapshot(im.data, at, func(r io.Reader) error {
		return snap.Load(r, func(c *snap.Codec) {
			if im.placeState(c); im.Seq() > last {
				c.Fail(errTooNew)
				return
			}
			im.venueState(c)
			c.Fail(errEnough)
		})
	})
}

// AfterEach has applied called after every command, once its events have been delivered.
func (im *Image) AfterEach(applied func(sequencer.Seq, msg.Command) error) {
	apply := im.commands.Each
	im.commands.Each = func(seq sequencer.Seq, c msg.Command) error {
		if err := apply(seq, c); err != nil {
			return err
		}
		im.flush()
		return applied(seq, c)
	}
}

// Venue returns the state machine, for reading only.
func (im *Image) Venue() *venue.Venue { return im.venue }

// Date returns that of the latest NewDay.
func (im *Image) Date() msg.Date { return im.today() }
