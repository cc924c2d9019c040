package swapdata

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
)

// A Queue holds the reports that the journal does not show as delivered. Every node keeps one, so that a new leader can send at once.
type Queue struct {
	dir             string
	follower        *follower.Follower
	checkpointEvery time.Duration
	grown           chan struct{}
	gauge           gauge

	mu      sync.Mutex // for what the sender reads
	spool   *os.File   // nil unless Run is under way
	size    int64
	prefix  string
	cursor  cursor
	damaged error
}

// A cursor is a place in the spool that lies before any report above after.
type cursor struct {
	after msg.ReportID
	at    int64
}

// NewQueue returns the queue of a data directory. Its follower must give only what is on disk.
func NewQueue(data string, f *follower.Follower) *Queue {
	return &Queue{dir: filepath.Join(data, queueDir), follower: f, checkpointEvery: 2 * time.Second, grown: make(chan struct{}, 1)}
}

// Run fills the queue until ctx ends or something fails. If its files are at fault, the next Run rebuilds them.
func (q *Queue) Run(ctx context.Context) (err error) {
	defer func() {
		if ctx.Err() == nil {
			q.gauge.stopped(err)
		}
	}()
	s, err := openStore(q.dir)
	if err != nil {
		return err
	}
	defer s.close()
	defer func() { _ = q.publish(nil, 0, "") }() // the next Run meets any damage again
	f := &filler{Queue: q, store: s, rows: NewSpoolWriter(s.spool, s.saved.SpoolBytes), delivered: s.saved.Delivered, prefix: s.saved.Prefix}
	f.reporter = NewReporter(s.trades, func(r Report) error { return f.rows.Add(r) })
	f.reporter.State, f.reporter.Count = s.saved.Blotter, s.saved.Count
	err = q.follower.Run(ctx, s.saved.Mark, f)
	if errors.Is(err, blotter.ErrDamaged) || errors.Is(err, follower.ErrDiverged) {
		return errors.Join(fmt.Errorf("%w; the queue will be rebuilt from the journal", err), s.wipe())
	}
	return err
}

// publish lets the sender read so much of a spool, and returns any damage that it has met.
func (q *Queue) publish(spool *os.File, size int64, prefix string) (damaged error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if size < q.size {
		q.cursor = cursor{}
	} else if size > q.size {
		select {
		case q.grown <- struct{}{}:
		default:
		}
	}
	q.spool, q.size, q.prefix = spool, size, prefix
	damaged, q.damaged = q.damaged, nil
	return damaged
}

// A filler is the follower's consumer during one Run.
type filler struct {
	*Queue
	store     *store
	reporter  *Reporter
	rows      *SpoolWriter
	delivered msg.ReportID
	prefix    msg.Name // of swap identifiers
	savedAt   time.Time
}

// DeliveryIn returns the delivery that a command records, or nil.
func DeliveryIn(s *follower.Step) *msg.Delivered {
	if m := s.Command.Message(); m.Template() == msg.DeliveredID && s.Command.From().User == 0 {
		return m.Delivered()
	}
	return nil
}

func (f *filler) Take(s *follower.Step) error {
	if d := DeliveryIn(s); d != nil {
		f.delivered = max(f.delivered, d.Through)
	}
	f.prefix = s.Names.Venue().Prefix
	return f.reporter.Take(s)
}

func (f *filler) Flush(at follower.Mark, _ bool) error {
	if err := f.rows.Flush(); err != nil {
		return err
	}
	due := time.Since(f.savedAt) >= f.checkpointEvery
	if due && f.delivered >= f.reporter.Count && f.rows.Size > 0 {
		f.rows = NewSpoolWriter(f.store.spool, 0)
	}
	f.gauge.filled(f.reporter.Count, f.delivered)
	if err := f.publish(f.store.spool, f.rows.Size, f.prefix.String()); err != nil || !due {
		return err
	}
	if err := f.reporter.Trades.Flush(); err != nil {
		return err
	}
	f.savedAt = time.Now()
	return f.store.save(checkpoint{Mark: at, Prefix: f.prefix, Blotter: f.reporter.State, Count: f.reporter.Count, Delivered: f.delivered, SpoolBytes: f.rows.Size})
}

// A batch is a run of reports, perhaps empty.
type batch struct {
	prefix string
	first  msg.ReportID
	rows   [][]byte
}

func (b *batch) last() msg.ReportID { return b.first + msg.ReportID(len(b.rows)) - 1 }

// key names the batch so that keys sort in the order of sending.
func (b *batch) key() string { return fmt.Sprintf("%s-%020d-%020d", b.prefix, b.first, b.last()) }

func (b *batch) body(sentAt msg.Time) []byte {
	body := []byte(Header)
	for _, row := range b.rows {
		body = AppendLine(body, row, sentAt, 0)
	}
	return body
}

// peek returns at most so many of the reports that follow one.
func (q *Queue) peek(after msg.ReportID, most int) (*batch, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	b := &batch{prefix: q.prefix, first: after + 1}
	if q.spool == nil {
		return b, nil
	}
	if q.cursor.after > after {
		q.cursor = cursor{}
	}
	for in := NewSpoolReader(q.spool, q.cursor.at, q.size); in.At < in.End && len(b.rows) < most; {
		number, row, err := in.Next()
		if err == nil && number > after && number != b.last()+1 {
			err = fmt.Errorf("%s is %w: report %d is missing", q.spool.Name(), blotter.ErrDamaged, b.last()+1)
		}
		if err != nil {
			q.damaged = err
			return nil, err
		}
		if q.cursor = (cursor{number, in.At}); number > after {
			b.rows = append(b.rows, bytes.Clone(row))
		}
	}
	return b, nil
}
