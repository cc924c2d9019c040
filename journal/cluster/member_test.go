package cluster

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/internal/simdisk"
)

func TestCommittedEntriesReachEveryMemberWithOrWithoutTLS(t *testing.T) {
	for name, secured := range map[string]bool{"plain": false, "TLS": true} {
		t.Run(name, func(t *testing.T) {
			nodes := configs(t)
			for i := 0; secured && i < len(nodes); i++ {
				nodes[i].Certificate = certificate(t)
			}
			all := startMembers(t, nodes...)
			small, largest := []byte("small"), bytes.Repeat([]byte{7}, journal.MaxEntryBytes)
			all.commit(t, small, largest)
			all.commit(t) // a read
			for _, m := range all {
				awaitEntry(t, m, small)
				awaitEntry(t, m, largest)
			}
		})
	}
}

func TestALeaseRefusesEntriesThatRaftWouldMisread(t *testing.T) {
	l := new(Member).Lease(1)
	for _, c := range []struct {
		kind  journal.Kind
		bytes int
	}{{dataEntry, 0}, {dataEntry, journal.MaxEntryBytes + 1}, {emptyEntry, 1}, {membershipEntry, 1}} {
		if _, err := l.Append(0, c.kind, make([]byte, c.bytes)); err == nil {
			t.Errorf("it took %d bytes of kind %d", c.bytes, c.kind)
		}
	}
}

func expectDeposed(t *testing.T, l *Lease) {
	t.Helper()
	if err := commitOn(t, l); !errors.Is(err, ErrNotLeader) {
		t.Errorf("a read gave %v", err)
	}
	if err := commitOn(t, l, []byte("late")); !errors.Is(err, ErrNotLeader) {
		t.Errorf("a commit gave %v", err)
	}
}

func TestAHandOverEndsTheOldLeaseForGood(t *testing.T) {
	all := startMembers(t, configs(t)...)
	old := all.commit(t, []byte("before"))
	for _, next := range []*Member{all.without(old.member)[0], old.member} {
		until(func() bool {
			leader := all.lease().member
			if to := next.config.Self; leader.Successor(to) == to {
				leader.HandOver(to)
			}
			return leader == next && next.Status().Term > old.term
		})
		expectDeposed(t, old)
	}
	all.commit(t, []byte("after"))
}

func TestALeaderWithoutAMajorityAnswersNothing(t *testing.T) {
	all := startMembers(t, configs(t)...)
	l := all.commit(t, []byte("before"))
	for _, m := range all.without(l.member) {
		must(t, m.Stop())
	}
	expectDeposed(t, l)
	until(func() bool { return l.member.Successor(0) == 0 })
}

func TestWhenTheLeaderStopsItsCallsReturnAndTheOthersCarryOn(t *testing.T) {
	all := startMembers(t, configs(t)...)
	l := all.commit(t, []byte("before"))
	// A promotion that only the leader knew to be committed would leave the others without a majority.
	for _, m := range all {
		awaitEntry(t, m, []byte("before"))
	}
	stopped := l.member
	must(t, stopped.Stop())
	must(t, stopped.Stop())
	<-stopped.Failed()
	if err := commitOn(t, l, []byte("late")); !errors.Is(err, errStopped) || stopped.Nodes() != nil {
		t.Errorf("a commit gave %v, and the nodes are %v", err, stopped.Nodes())
	}
	until(stopped.config.Listener.(*heldPort).closed.Load)
	rest := all.without(stopped)
	rest.commit(t, []byte("after"))
	for _, m := range rest {
		awaitEntry(t, m, []byte("after"))
	}
}

func TestAFailedSyncStopsAMemberAndStopSaysWhy(t *testing.T) {
	nodes := configs(t)
	d, err := simdisk.Mount(nodes[2].Dir, 1)
	must(t, err)
	t.Cleanup(d.Unmount)
	all := startMembers(t, nodes...)
	all.commit(t, []byte("before"))
	for _, m := range all {
		awaitEntry(t, m, []byte("before"))
	}
	d.Strike(simdisk.FailedSync)
	until(func() bool {
		_ = commitOn(t, all.lease(), []byte("after")) // the leader may be the one that fails
		return all[2].stopped.Err() != nil
	})
	if err := all[2].Stop(); !errors.Is(err, syscall.EIO) {
		t.Errorf("got %v", err)
	}
}

func TestTheLeadersGossipReachesTheOthers(t *testing.T) {
	nodes := configs(t)
	var heard [3]atomic.Bool
	for i := range nodes {
		nodes[i].Gossip = func(news []byte) { heard[i].Store(string(news) == "news") }
	}
	all := startMembers(t, nodes...)
	until(func() bool {
		leader, everyone := all.lease().member, true
		leader.Gossip([]byte("news"))
		for i, m := range all {
			everyone = everyone && (m == leader || heard[i].Load())
		}
		return everyone
	})
}

func TestGossipFromANodeThatDoesNotLeadIsDropped(t *testing.T) {
	c := configs(t)[0]
	c.Gossip = func(news []byte) { t.Errorf("heard %q", news) }
	startMembers(t, c)[0].receive(2, append(frame{gossipFrame}, "rumour"...))
}

func fetchAll(ctx context.Context, m *Member, from Number) (got []byte, err error) {
	err = m.Fetch(ctx, from, func(r io.Reader) (err error) {
		got, err = io.ReadAll(r)
		return err
	})
	return got, err
}

func TestFetchReadsWhatTheNamedNodeSupplies(t *testing.T) {
	all := startMembers(t, configs(t)...)
	for _, from := range []Number{2, 3} {
		if got, err := fetchAll(t.Context(), all[0], from); err != nil || !bytes.Equal(got, []byte{byte(from)}) {
			t.Errorf("node %d gave %v with error %v", from, got, err)
		}
	}
}

func TestAFetchEndsWithItsContext(t *testing.T) {
	nodes := configs(t)
	ctx, cancel := context.WithCancel(t.Context())
	nodes[1].Supply = func(io.Writer) error {
		cancel()
		<-t.Context().Done()
		return nil
	}
	if _, err := fetchAll(ctx, startMembers(t, nodes[:2]...)[0], 2); err == nil {
		t.Error("it ended as if it were whole")
	}
}

func TestALateAnswerDoesNotAcknowledgeTheNextCommit(t *testing.T) {
	m := startMembers(t, configs(t)[0])[0]
	must(t, m.Stop())
	for range 64 { // a select picks at random
		l := m.Lease(1)
		l.done <- nil // to a commit that the stop had already ended
		if err := commitOn(t, l, []byte("never proposed")); !errors.Is(err, errStopped) {
			t.Fatalf("a commit gave %v", err)
		}
	}
}
