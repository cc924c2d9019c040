package client

import (
	"context"
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// readAhead is how many events may wait for Next before the link stops reading.
const readAhead = 8192

// An item is a message from the venue, or else a notice from the link.
type item struct {
	start, end int // in the batch's bytes
	notice     Event
	after      Position
}

type batch struct {
	items []item
	bytes []byte
}

// An inbox carries events from the link to Next in two batches that change places, so that memory is reused.
type inbox struct {
	arrived, emptied chan struct{}

	mu      sync.Mutex
	filling batch
	err     error

	taking batch // belongs to take, as does taken
	taken  int
}

func newInbox() *inbox {
	return &inbox{arrived: make(chan struct{}, 1), emptied: make(chan struct{}, 1)}
}

func (in *inbox) put(m msg.Message, notice Event, after Position) {
	in.mu.Lock()
	b := &in.filling
	b.items = append(b.items, item{len(b.bytes), len(b.bytes) + len(m), notice, after})
	b.bytes = append(b.bytes, m...)
	in.mu.Unlock()
	signal(in.arrived)
}

func (in *inbox) full() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return len(in.filling.items) >= readAhead
}

func (in *inbox) awaitRoom(ctx context.Context) {
	for in.full() {
		select {
		case <-in.emptied:
		case <-ctx.Done():
			return
		}
	}
}

func (in *inbox) end(err error) {
	in.mu.Lock()
	in.err = err
	in.mu.Unlock()
	signal(in.arrived)
}

func (in *inbox) take(ctx context.Context) (item, msg.Message, error) {
	if err := ctx.Err(); err != nil {
		return item{}, nil, err
	}
	for in.taken == len(in.taking.items) {
		spare := batch{in.taking.items[:0], in.taking.bytes[:0]}
		if cap(spare.items) > 4*readAhead { // only the history that Dial gathered is so large
			spare = batch{}
		}
		in.mu.Lock()
		in.taking, in.filling, in.taken = in.filling, spare, 0
		err := in.err
		in.mu.Unlock()
		if len(in.taking.items) > 0 {
			signal(in.emptied)
			break
		}
		if err != nil {
			return item{}, nil, err
		}
		select {
		case <-in.arrived:
		case <-ctx.Done():
			return item{}, nil, ctx.Err()
		}
	}
	next := in.taking.items[in.taken]
	in.taken++
	return next, in.taking.bytes[next.start:next.end], nil
}
