package feed

import (
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/tuning"
)

func TestTheBudgetHoldsEachSourceAndAllOfThem(t *testing.T) {
	const second = tuning.Nanos(time.Second)
	source := func(n int) netip.Addr { return netip.AddrFrom4([4]byte{127, byte(n >> 16), byte(n >> 8), byte(n)}) }
	b, granted := budget{sources: map[netip.Addr]tuning.Nanos{}}, 0
	for now := second; now <= 2*second; now += second / 100_000 {
		if b.spend(source(1), now) {
			granted++
		}
	}
	if granted != 2_500 || !b.spend(source(2), 2*second) {
		t.Errorf("one source got %d answers in a second, want 2,000 and a burst of 500, with some left for another", granted)
	}
	granted = 0
	for n := range 500_001 {
		if b.spend(source(n), 10*second+tuning.Nanos(n)*second/100_000) {
			granted++
		}
	}
	if granted != 105_000 || len(b.sources) > 25_000 {
		t.Errorf("many sources got %d answers in 5 s and left %d entries", granted, len(b.sources))
	}
}

// A market is a stream with no venue behind it.
type market struct {
	*stream.Router
	date msg.Date
}

func newMarket(t *testing.T) *market {
	m := &market{Router: stream.NewRouter(t.TempDir())}
	t.Cleanup(m.Close)
	m.newDay()
	return m
}

func (m *market) emit(write func(*msg.Events)) {
	out := msg.Events{Space: make([]byte, 256)}
	write(&out)
	m.Take(out.Space[:out.Used])
}

func (m *market) newDay() {
	var b msg.Commands
	m.date++
	b.NewDay(theMarket).Date = m.date
	m.emit(func(out *msg.Events) { out.Append(theMarket, b.Run.First().Message()) })
}

func (m *market) grow() {
	one := msg.Decimal{Mantissa: 1}
	m.emit(func(out *msg.Events) {
		*out.ContractListed(theMarket) = msg.ContractListed{Contract: 1, Tick: one, Lot: one}
	})
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestSlowReadersHoldFewImages(t *testing.T) {
	m := newMarket(t)
	s := studio{follower: follower{streams: m.Router}}
	borrow := func(wantNext stream.Seq) *image {
		t.Helper()
		m.grow()
		i, err := s.borrow(t.Context())
		if check(t, err); i.next != wantNext || i.day != m.Today() {
			t.Fatalf("an image up to %d of %s, want %d of today", i.next, i.day.Name, wantNext)
		}
		return i
	}
	oldest := borrow(2)
	borrow(3)
	borrow(4)
	borrow(4)
	s.giveBack(oldest)
	borrow(6)
	m.newDay()
	borrow(2)
}

func TestAReaderThatNeverReadsIsCutOff(t *testing.T) {
	s := SnapshotServer{Gate: &gate.Gate{Sessions: config.Sessions{HeartbeatTimeout: time.Millisecond}}}
	s.studio.streams = newMarket(t).Router
	server, client := net.Pipe()
	defer func() { _ = client.Close() }()
	if err := s.send(t.Context(), server, ""); !errors.Is(err, os.ErrDeadlineExceeded) || s.studio.inUse != 0 {
		t.Errorf("got %v, with %d images still in use", err, s.studio.inUse)
	}
}

type logLines chan string

func (l logLines) Write(line []byte) (int, error) { l <- string(line); return len(line), nil }

func TestASendErrorIsOnlyALostPacket(t *testing.T) {
	ear, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	check(t, err)
	defer func() { _ = ear.Close() }()
	m, log := newMarket(t), make(logLines, 1)
	p, err := NewPublisher(m.Router, ear.LocalAddr().(*net.UDPAddr).AddrPort(), config.Feed{}, slog.New(slog.NewTextHandler(log, nil)))
	check(t, err)
	check(t, p.conn.SetWriteDeadline(time.Unix(1, 0)))
	m.grow()
	stopped := make(chan error)
	go func() { stopped <- p.Run(t.Context()) }()
	t.Cleanup(func() { check(t, <-stopped) })
	if line := <-log; !strings.Contains(line, "the feed cannot be sent") {
		t.Fatal(line)
	}
	check(t, errors.Join(p.conn.SetWriteDeadline(time.Time{}), ear.SetReadDeadline(time.Now().Add(time.Minute))))
	m.grow()
	for buffer, next := make([]byte, 2000), mold.Seq(0); next != 3; {
		n, err := ear.Read(buffer)
		check(t, err)
		packet, err := mold.Parse(buffer[:n])
		check(t, err)
		next = packet.Next
	}
}
