package follower

import (
	"sync/atomic"

	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/cluster"
)

// A Source says how far a journal that is being written may be read. Any goroutine may ask.
type Source interface {
	// Reach returns the last entry that has been acknowledged, and the last of those that is on disk.
	Reach() (acknowledged, onDisk journal.Index)
	// Changed returns a channel that is closed once more may have been acknowledged.
	Changed() <-chan struct{}
}

// A Log is a lone node's journal: its sequencer's Log, and its followers' Source.
type Log struct {
	journal   *journal.Journal
	appended  journal.Index
	committed atomic.Uint64
	// changed is set only while a follower is idle, so a busy venue wakes nobody.
	changed atomic.Pointer[chan struct{}]
}

// NewLog wraps a journal that has just been opened.
func NewLog(j *journal.Journal) *Log {
	l := &Log{journal: j, appended: j.Recovered().Last}
	l.committed.Store(uint64(l.appended))
	return l
}

// Append is the journal's.
func (l *Log) Append(term journal.Term, kind journal.Kind, parts ...[]byte) (journal.Index, error) {
	at, err := l.journal.Append(term, kind, parts...)
	l.appended = max(l.appended, at)
	return at, err
}

// Commit is the journal's.
func (l *Log) Commit() error {
	if err := l.journal.Commit(); err != nil || l.committed.Load() == uint64(l.appended) {
		return err
	}
	l.committed.Store(uint64(l.appended))
	if l.changed.Load() != nil {
		close(*l.changed.Swap(nil))
	}
	return nil
}

// Reach implements Source.
func (l *Log) Reach() (acknowledged, onDisk journal.Index) {
	acknowledged = journal.Index(l.committed.Load())
	return acknowledged, min(acknowledged, l.journal.Synced())
}

// Changed implements Source.
func (l *Log) Changed() <-chan struct{} {
	for {
		if changed := l.changed.Load(); changed != nil {
			return *changed
		}
		l.changed.CompareAndSwap(nil, new(make(chan struct{})))
	}
}

// Raft is the Source of a cluster's member, whether it leads or stands by.
type Raft struct{ Member *cluster.Member }

// Reach implements Source. What Raft has committed is on a majority's disks.
func (r Raft) Reach() (acknowledged, onDisk journal.Index) {
	committed := r.Member.Status().Committed
	return committed, committed
}

// Changed implements Source.
func (r Raft) Changed() <-chan struct{} {
	_, changed := r.Member.Watch()
	return changed
}
