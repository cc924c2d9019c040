package node

import (
	"cmp"
	"context"
	"net"
	"time"

	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/cluster"
)

// entriesAtOnce bounds how long a standby goes without looking at its status.
const entriesAtOnce = 256

// standBy applies what is committed until this node is elected, and returns its
// stack, at the end of the journal, with the term. Meanwhile it sends clients to the leader.
func (m *member) standBy(ctx context.Context) (_ *stack, elected uint64, err error) {
	defer m.turnAway(ctx)()
	var passed journal.Index // the last of the leader's snapshots that was tried
	for {
		s, err := m.restore(live)
		if err != nil {
			return nil, 0, err
		}
		elected, err := m.follow(ctx, s, &passed)
		if elected != 0 {
			return s, elected, nil
		}
		if err = cmp.Or(err, s.Close()); err == nil {
			err = m.install()
		}
		if err != nil {
			return nil, 0, err
		}
	}
}

// follow returns the term once this node is elected, or zero once a snapshot that it has fetched is ready to install.
func (m *member) follow(ctx context.Context, s *stack, passed *journal.Index) (elected uint64, _ error) {
	var warmed uint32
	for {
		status, changed := m.raft.Watch()
		m.seq.Store(uint64(s.Seq()))
		leaders := m.news.Load()
		switch {
		case status.Leading && status.Settled && s.Index == status.Committed:
			select {
			case <-m.handOver: // asked of an earlier term
			default:
			}
			return status.Term, nil
		case m.worthFetching(s, status, leaders) && leaders.Snapshot > *passed:
			*passed = leaders.Snapshot
			err := m.fetch(ctx, status.Leader)
			if err == nil || ctx.Err() != nil {
				return 0, ctx.Err() // a stop breaks the transfer off, which is no failure
			}
			m.log.Warn("could not fetch the leader's snapshot, so replaying instead", "cause", err)
			continue
		case s.Index < status.Committed && (s.Seq() > 0 || leaders != nil || status.Leading): // an empty node first hears whether there is a snapshot
			if err := s.Advance(ctx, min(status.Committed, s.Index+entriesAtOnce)); err != nil {
				return 0, err
			}
			continue
		case !m.vetted && leaders != nil && s.Seq() >= leaders.Seq:
			// Left until its election, a bad file would pass a rolling restart and then stop one leader after another.
			if err := appliance.Fits(m.file, s.Directory, msg.Now()); err != nil {
				return 0, err
			}
			m.vetted = true
			continue
		case warmed != s.Capacity() && !status.Leading:
			warmed = s.Capacity()
			m.host.Warm(s.Image)
			continue
		}
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case err := <-s.streams.Failed():
			return 0, err
		case <-changed:
		case <-time.After(pollEvery):
		}
	}
}

func (m *member) worthFetching(s *stack, status cluster.Status, leaders *news) bool {
	if leaders == nil || status.Leader == 0 || status.Leader == cluster.Number(m.id) || leaders.Snapshot <= s.Index {
		return false
	}
	return s.Seq() == 0 || int64(leaders.SnapshotSeq-s.Seq()) > m.file.Journal.SnapshotEvery
}

// turnAway answers HTTP as a standby, and hangs up on the other listeners so that
// their clients try the next node. Stopping it waits for no slow client.
func (m *member) turnAway(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	for which, p := range m.ports {
		l := p.lend()
		context.AfterFunc(ctx, func() { _ = l.Close() })
		if which == config.ListenerHTTP {
			m.turning.Go(func() {
				(&rest.Server{Directory: m.users, Memory: rest.NewMemory(1), Cluster: m, SwapReports: m.swaps.queue, Gate: m.gate, Log: m.log}).Serve(ctx, l)
			})
		} else {
			m.turning.Go(func() { gate.Accept(l, func(c net.Conn) { _ = c.Close() }) })
		}
	}
	return cancel
}
