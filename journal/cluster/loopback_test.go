package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/internal/simdisk"
)

// A heldPort stays bound after Close, until the test ends, so that members which go on dialling
// it never reach another program.
type heldPort struct {
	*net.TCPListener
	closed atomic.Bool
}

func (p *heldPort) Close() error {
	p.closed.Store(true)
	return p.SetDeadline(time.Unix(1, 0))
}

// configs returns three nodes on loopback, not yet started.
func configs(t *testing.T) []Config {
	all, peers := make([]Config, 3), map[Number]string{}
	for i := range all {
		l, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
		must(t, err)
		t.Cleanup(func() { must(t, l.Close()) })
		number := Number(i + 1)
		peers[number] = l.Addr().String()
		all[i] = Config{
			Dir: simdisk.TempDir(t), Self: number, Peers: peers, Listener: &heldPort{TCPListener: l},
			Secret: []byte("shared"), Log: quiet, Gossip: func([]byte) {},
			Supply: func(w io.Writer) error { _, err := w.Write([]byte{byte(number)}); return err },
		}
	}
	return all
}

// certificate returns one that nobody else has signed.
func certificate(t *testing.T) *tls.Certificate {
	public, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	der, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	must(t, err)
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private}
}

// members run on real time, so a busy host can bring an election at any moment. Tests must allow for that.
type members []*Member

func startMembers(t *testing.T, all ...Config) (started members) {
	for i := range all {
		j, err := journal.Open(all[i].Dir, journal.Options{SegmentBytes: 64 << 10}, nil)
		must(t, err)
		t.Cleanup(func() { _ = j.Close() }) // it repeats any fault that the test has made
		all[i].Journal = j
	}
	for _, c := range all {
		m, err := Start(c)
		must(t, err)
		t.Cleanup(func() { _ = m.Stop() }) // tests that care about its error call it themselves
		started = append(started, m)
	}
	return started
}

// until tries a condition at each tick.
func until(condition func() bool) {
	clock := time.NewTicker(tickEvery)
	defer clock.Stop()
	for !condition() {
		<-clock.C
	}
}

// lease waits for a member that leads, with every node as a voter.
func (all members) lease() (l *Lease) {
	until(func() bool {
		for _, m := range all {
			if s := m.Status(); s.Leading && !slices.ContainsFunc(m.Nodes(), func(n NodeStatus) bool { return !n.Voter }) {
				l = m.Lease(s.Term)
			}
		}
		return l != nil
	})
	return l
}

func commitOn(t *testing.T, l *Lease, entries ...[]byte) error {
	for _, data := range entries {
		_, err := l.Append(0, dataEntry, data)
		must(t, err)
	}
	return l.Commit()
}

// commit tries until entries are committed, perhaps more than once, and returns the lease that did it.
func (all members) commit(t *testing.T, entries ...[]byte) *Lease {
	for {
		l := all.lease()
		if err := commitOn(t, l, entries...); !errors.Is(err, ErrNotLeader) {
			must(t, err)
			return l
		}
	}
}

func (all members) without(m *Member) members {
	return slices.DeleteFunc(slices.Clone(all), func(other *Member) bool { return other == m })
}

// awaitEntry returns once a member calls committed an entry with some data.
func awaitEntry(t *testing.T, m *Member, data []byte) {
	r, err := journal.OpenReader(m.config.Dir, 1)
	must(t, err)
	defer func() { must(t, r.Close()) }()
	for read := journal.Index(0); ; {
		status, changed := m.Watch()
		for ; read < status.Committed; read++ {
			e, err := r.Next()
			if must(t, err); e.Kind == dataEntry && slices.Equal(e.Data, data) {
				return
			}
		}
		select {
		case <-changed:
		case <-m.Failed():
			t.Fatal(m.Stop())
		}
	}
}
