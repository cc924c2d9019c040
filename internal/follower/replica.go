package follower

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/cluster"
)

// flushEvery bounds how long a consumer that is catching up goes without a Flush.
const flushEvery = 500 * time.Millisecond

// A replica is the second copy of the venue, with its consumer.
type replica struct {
	*appliance.Image
	consumer Consumer
	flushed  func(Mark)

	at   Mark
	step Step
}

func newReplica(data string, after Mark, c Consumer, flushed func(Mark)) (r *replica, err error) {
	if err := after.check(data); err != nil {
		return nil, err
	}
	r = &replica{consumer: c, flushed: flushed, at: after}
	r.Image, err = appliance.RestoreBefore(data, after.Seq, func() appliance.Derived {
		return appliance.Derived{Directory: new(directory.Directory), Sinks: []sequencer.Sink{r.gather}}
	})
	if err != nil {
		return nil, err
	}
	r.step = Step{Names: r.Directory, Venue: r.Venue()}
	r.AfterEach(r.applied)
	return r, nil
}

func (r *replica) gather(events msg.EventRun) { r.step.Events = append(r.step.Events, events...) }

func (r *replica) applied(seq sequencer.Seq, c msg.Command) (err error) {
	if s := &r.step; seq > r.at.Seq {
		s.Seq, s.Command, s.Date, s.entry = seq, c, r.Date(), r.Index+1
		err = r.consumer.Take(s)
		r.at = s.Mark()
	}
	r.step.Events = r.step.Events[:0]
	return err
}

// catchUp applies the journal through a committed entry, and flushes.
func (r *replica) catchUp(ctx context.Context, through journal.Index) error {
	for began := time.Now(); r.Index < through; {
		if err := r.Advance(ctx, r.Index+1); err != nil {
			return err
		}
		if r.Index < through && time.Since(began) > flushEvery {
			if err := r.flush(false); err != nil {
				return err
			}
			began = time.Now()
		}
	}
	return r.flush(true)
}

func (r *replica) flush(caughtUp bool) error {
	err := r.consumer.Flush(r.at, caughtUp)
	if err == nil {
		r.flushed(r.at)
	}
	return err
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// sumOf covers a command's time, to the nanosecond, which tells one journal from another.
func sumOf(c msg.Command) uint32 { return crc32.Checksum(c, castagnoli) }

func (m Mark) check(data string) error {
	if m.Entry == 0 {
		return nil
	}
	diverged := fmt.Errorf("%w, number %d", ErrDiverged, m.Seq)
	entries, err := journal.OpenReader(data, m.Entry)
	if _, short := errors.AsType[*journal.ShortError](err); short {
		return diverged
	} else if err != nil {
		return err
	}
	defer func() { _ = entries.Close() }() // it only reads
	e, err := entries.Next()
	if errors.Is(err, io.EOF) {
		return diverged
	} else if err != nil {
		return err
	}
	first, _ := sequencer.FirstSeq(e)
	found := false
	commands := sequencer.Reader{Last: first - 1, Each: func(seq sequencer.Seq, c msg.Command) error {
		found = found || seq == m.Seq && sumOf(c) == m.Sum
		return nil
	}}
	if err := commands.Entry(e); err != nil || found {
		return err
	}
	return diverged
}

// Read gives c the commands after a mark that a data directory had committed when it was
// called. It takes no lock, so a node may be serving the directory. That of a running member
// of a cluster knows what is committed a few seconds late.
func Read(ctx context.Context, data string, after Mark, c Consumer) (err error) {
	committed := journal.Acknowledged
	if cluster.IsMember(data) {
		committed = cluster.Committed
	}
	through, err := committed(data)
	if err != nil {
		return err
	}
	r, err := newReplica(data, after, c, func(Mark) {})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	return r.catchUp(ctx, through)
}
