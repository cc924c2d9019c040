//go:build !linux

package tuning

import "sync/atomic"

// A sleeper holds at most one wake-up. A stale one costs a turn of Sleep's loop.
type sleeper chan struct{}

func newSleeper() sleeper { return make(sleeper, 1) }

func (s sleeper) wait(*atomic.Uint32) { <-s }

func (s sleeper) wake(*atomic.Uint32) {
	select {
	case s <- struct{}{}:
	default:
	}
}
