package cluster

import (
	"fmt"
	"slices"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"

	"github.com/outcry/outcry/journal"
)

// The kinds of journal entry in a cluster.
const (
	dataEntry       journal.Kind = 1 // the one kind that a Lease can append
	emptyEntry      journal.Kind = 2 // a new leader's first
	membershipEntry journal.Kind = 3 // a raftpb.ConfChange
)

// A lone node writes term 0, which Raft reserves for "unknown". The journal
// therefore holds one less than Raft's term, and a lone history is a valid log as it is.
func raftTerm(t journal.Term) uint64    { return uint64(t) + 1 }
func journalTerm(t uint64) journal.Term { return journal.Term(t - 1) }

const (
	recentBytes   = 16 << 20
	entryOverhead = 128
	maxReaders    = 6
)

// storage is the journal as Raft sees it. Entries handed to Raft must never
// change, so they are copies.
type storage struct {
	dir     string
	journal *journal.Journal
	state   *state

	last, lastTerm uint64
	recent         []*pb.Entry // ends at last, unless it is empty
	recentSize     int
	readers        []*reader // one for each node that is catching up, the latest used last
}

// A reader remembers two entries, since Raft goes back for the one that did not fit and for the term before it.
type reader struct {
	*journal.Reader
	next uint64
	held [2]*pb.Entry
}

func (s *storage) InitialState() (*pb.HardState, *pb.ConfState, error) {
	st := s.state
	committed, err := s.knownCommitted()
	return &pb.HardState{Term: new(st.Term), Vote: new(st.Vote), Commit: &committed},
		&pb.ConfState{Voters: slices.Clone(st.Voters), Learners: slices.Clone(st.Learners), AutoLeave: new(false)}, err
}

// knownCommitted takes in every change of membership but the journal's last, since a leader
// proposes one only when those before it are committed. A crash can leave Applied behind several,
// and a majority of the voters there need not overlap a majority of the present ones.
func (s *storage) knownCommitted() (uint64, error) {
	committed, latestChange := s.state.Applied, s.state.Applied
	for i := s.state.Applied + 1; i <= s.last; i++ {
		e, err := s.entry(i)
		if err != nil {
			return 0, err
		}
		if e.GetType() == pb.EntryConfChange {
			committed, latestChange = latestChange, i
		}
	}
	return committed, nil
}

func (s *storage) FirstIndex() (uint64, error) { return 1, nil }
func (s *storage) LastIndex() (uint64, error)  { return s.last, nil }

// Snapshot is never needed, since the log is never compacted.
func (s *storage) Snapshot() (*pb.Snapshot, error) {
	return nil, raft.ErrSnapshotTemporarilyUnavailable
}

func (s *storage) Term(i uint64) (uint64, error) {
	switch {
	case i == 0:
		return 0, nil
	case i > s.last:
		return 0, raft.ErrUnavailable
	case i == s.last:
		return s.lastTerm, nil
	}
	e, err := s.entry(i)
	return e.GetTerm(), err
}

func (s *storage) Entries(lo, hi, maxSize uint64) (entries []*pb.Entry, _ error) {
	if hi > s.last+1 {
		return nil, raft.ErrUnavailable
	}
	for size := uint64(0); lo < hi; lo++ {
		e, err := s.entry(lo)
		if err != nil {
			return nil, err
		}
		if size += uint64(len(e.Data)) + entryOverhead; size > maxSize && len(entries) > 0 {
			break
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func (s *storage) entry(i uint64) (*pb.Entry, error) {
	if back := s.last - i; back < uint64(len(s.recent)) {
		return s.recent[uint64(len(s.recent))-1-back], nil
	}
	for _, r := range s.readers {
		for _, e := range r.held {
			if e.GetIndex() == i {
				return e, nil
			}
		}
	}
	r, err := s.readerAt(i)
	if err != nil {
		return nil, err
	}
	read, err := r.Next()
	if err != nil {
		return nil, fmt.Errorf("reading entry %d: %w", i, err)
	}
	e := &pb.Entry{Index: new(i), Term: new(raftTerm(read.Term)), Type: pb.EntryNormal.Enum(), Data: slices.Clone(read.Data)}
	if read.Kind == membershipEntry {
		e.Type = pb.EntryConfChange.Enum()
	}
	r.next, r.held = i+1, [2]*pb.Entry{r.held[1], e}
	return e, nil
}

func (s *storage) readerAt(i uint64) (*reader, error) {
	var r *reader
	if at := slices.IndexFunc(s.readers, func(r *reader) bool { return r.next == i }); at >= 0 {
		r = s.readers[at]
		s.readers = slices.Delete(s.readers, at, at+1)
	} else {
		opened, err := journal.OpenReader(s.dir, journal.Index(i))
		if err != nil {
			return nil, err
		}
		r = &reader{Reader: opened, next: i}
		s.closeReaders(len(s.readers) + 1 - maxReaders)
	}
	s.readers = append(s.readers, r)
	return r, nil
}

func (s *storage) closeReaders(n int) {
	n = max(n, 0)
	for _, r := range s.readers[:n] {
		_ = r.Close() // it only reads
	}
	s.readers = slices.Delete(s.readers, 0, n)
}

// append makes entries durable, in place of any that they conflict with.
func (s *storage) append(entries []*pb.Entry) error {
	if keep := entries[0].GetIndex() - 1; keep < s.last {
		if err := s.journal.Truncate(journal.Index(keep)); err != nil {
			return err
		}
		s.closeReaders(len(s.readers))
		s.recent, s.recentSize = nil, 0
	}
	for _, e := range entries {
		kind := dataEntry
		if e.GetType() == pb.EntryConfChange {
			kind = membershipEntry
		} else if len(e.Data) == 0 {
			kind = emptyEntry
		}
		if _, err := s.journal.Append(journalTerm(e.GetTerm()), kind, e.Data); err != nil {
			return err
		}
		s.last, s.lastTerm = e.GetIndex(), e.GetTerm()
		s.recent, s.recentSize = append(s.recent, e), s.recentSize+len(e.Data)+entryOverhead
	}
	for s.recentSize > recentBytes {
		s.recentSize -= len(s.recent[0].Data) + entryOverhead
		s.recent[0], s.recent = nil, s.recent[1:]
	}
	return s.journal.Commit()
}
