package feedtest

import (
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

// Listen opens a UDP socket on a free loopback port for the length of a test.
func Listen(t testing.TB) *net.UDPConn {
	t.Helper()
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	Must(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetReadBuffer(4 << 20)
	return conn
}

// AddrOf returns a socket's own address.
func AddrOf(conn *net.UDPConn) netip.AddrPort { return conn.LocalAddr().(*net.UDPAddr).AddrPort() }

// A Relay is the network between a venue and one subscriber.
type Relay struct {
	// Feed goes in the venue's send_to, and Requests is the subscriber's re-request server.
	Feed, Requests netip.AddrPort
	// Cut stops the live feed, though not requests or answers.
	Cut atomic.Bool
	// Lost counts the packets dropped by chance.
	Lost atomic.Int64

	subscriber, server, requester atomic.Pointer[netip.AddrPort]
}

// NewRelay starts a relay that, in every direction, loses the given percentage of
// packets, repeats as many, and lets as many be overtaken.
func NewRelay(t testing.TB, seed uint64, percent int) *Relay {
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	live, front, back := Listen(t), Listen(t), Listen(t)
	r := &Relay{Feed: AddrOf(live), Requests: AddrOf(front)}
	for i, l := range []lane{
		{in: live, out: live, to: &r.subscriber, cut: &r.Cut},
		{in: front, out: back, to: &r.server, sender: &r.requester},
		{in: back, out: front, to: &r.requester},
	} {
		running.Go(func() { r.carry(l, rand.New(rand.NewPCG(seed, uint64(i))), percent) })
	}
	return r
}

// Join sets where the feed goes and where requests go. It may be called again.
func (r *Relay) Join(subscriber netip.AddrPort, v *Venue) {
	r.subscriber.Store(&subscriber)
	r.server.Store(new(netip.MustParseAddrPort(v.Addresses.FeedRequests)))
}

// A lane is one direction.
type lane struct {
	in, out    *net.UDPConn
	to, sender *atomic.Pointer[netip.AddrPort]
	cut        *atomic.Bool
}

func (r *Relay) carry(l lane, chance *rand.Rand, percent int) {
	var overtaken []byte
	for buffer := make([]byte, 1<<16); ; {
		n, from, err := l.in.ReadFromUDPAddrPort(buffer)
		if err != nil {
			return
		}
		if l.sender != nil {
			l.sender.Store(&from)
		}
		to := l.to.Load()
		send := func(packet []byte) { _, _ = l.out.WriteToUDPAddrPort(packet, *to) }
		switch roll := chance.IntN(100); {
		case to == nil, l.cut != nil && l.cut.Load():
		case roll < percent:
			r.Lost.Add(1)
		case roll < 2*percent && overtaken == nil:
			overtaken = slices.Clone(buffer[:n])
		default:
			if send(buffer[:n]); roll >= 100-percent {
				send(buffer[:n])
			}
			if overtaken != nil {
				send(overtaken)
				overtaken = nil
			}
		}
	}
}
