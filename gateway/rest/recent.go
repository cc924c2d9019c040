package rest

import (
	"slices"
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// A recent holds the latest values put in it. The zero value is empty.
type recent[T any] struct {
	ring []T
	next int // where the oldest is, once the ring is full
}

func (r *recent[T]) put(value T, most int) {
	if len(r.ring) < most {
		r.ring = append(r.ring, value)
	} else {
		r.ring[r.next] = value
	}
	if r.next++; r.next == most {
		r.next = 0
	}
}

// newest returns nil while there is none.
func (r *recent[T]) newest() *T {
	switch {
	case r.next > 0:
		return &r.ring[r.next-1]
	case len(r.ring) > 0:
		return &r.ring[len(r.ring)-1]
	}
	return nil
}

// all returns a copy, oldest first.
func (r *recent[T]) all() []T { return slices.Concat(r.ring[r.next:], r.ring[:r.next]) }

// clippings are the latest events of some kind, for a screen that holds no stream open. Like prints, they are in no snapshot.
type clippings struct {
	mu     sync.Mutex
	latest recent[msg.Message]
}

func (c *clippings) keep(m msg.Message, most int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.latest.put(slices.Clone(m), most)
}

func (c *clippings) newestFirst() []msg.Message {
	c.mu.Lock()
	all := c.latest.all()
	c.mu.Unlock()
	slices.Reverse(all)
	return all
}
