package feed_test

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

var (
	must      = feedtest.Must
	buy, sell = feedtest.Buy, feedtest.Sell
	alice     = soup.Login{User: feedtest.Login, Password: feedtest.Password}
	opening   = []string{"listed 1 XBT", "state 1 open", "listed 2 GOLD", "state 2 open"}
)

func same[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

// describe gives every field of a message about an order, but for its time.
func describe(m msg.Message) string {
	if err := m.Validate(); err != nil {
		return err.Error()
	}
	switch m.Template() {
	case msg.ContractListedID:
		return fmt.Sprint("listed ", m.ContractListed().Contract, " ", m.ContractListed().Symbol)
	case msg.TradingStateID:
		return fmt.Sprint("state ", m.TradingState().Contract, " ", m.TradingState().State)
	case msg.ContractPricesID:
		return fmt.Sprint("prices ", m.ContractPrices().Contract, " at ", m.ContractPrices().Reference)
	case msg.OrderShownID:
		e := m.OrderShown()
		return fmt.Sprintf("shown %d #%d %v %d@%d", e.Contract, e.Ref, e.Side, e.Qty, e.Price)
	case msg.OrderResizedID:
		e := m.OrderResized()
		return fmt.Sprintf("resized %d #%d %v %d>%d@%d", e.Contract, e.Ref, e.Side, e.OldQty, e.Qty, e.Price)
	case msg.TradedID:
		e := m.Traded()
		return fmt.Sprintf("trade %d: %d #%d by %v %d@%d", e.Trade, e.Contract, e.Ref, e.Aggressor, e.Qty, e.Price)
	case msg.SnapshotEndedID:
		return fmt.Sprint("ended ", m.SnapshotEnded().Session, " ", m.SnapshotEnded().Next)
	}
	return m.Template().String()
}

// An ear is a bare socket that keeps what it hears.
type ear struct {
	*net.UDPConn
	t     *testing.T
	heard [][]byte
}

func newEar(t *testing.T) *ear { return &ear{UDPConn: feedtest.Listen(t), t: t} }

func (e *ear) packet() mold.Packet {
	e.t.Helper()
	must(e.t, e.SetReadDeadline(time.Now().Add(feedtest.Patience)))
	buffer := make([]byte, mold.HeaderBytes+mold.MaxBlockBytes) // a longer packet is cut, and fails to parse
	n, err := e.Read(buffer)
	must(e.t, err)
	p, err := mold.Parse(buffer[:n])
	must(e.t, err)
	e.heard = append(e.heard, buffer[:n])
	return p
}

// until returns the live messages up to the venue's latest, which must come with no gap from number first on.
func (e *ear) until(v *feedtest.Venue, first mold.Seq) (lines []string) {
	e.t.Helper()
	session, public := v.Today()
	for next := first; int(next) <= len(public); {
		p := e.packet()
		if p.First == p.Next && p.Session.Before(mold.SessionOf(session)) { // yesterday's heartbeats and end
			continue
		}
		same(e.t, fmt.Sprint(session, next), fmt.Sprint(p.Session.String(), p.First))
		for _, m := range p.Messages() {
			lines = append(lines, describe(m))
		}
		next = p.Next
	}
	return lines
}

func (e *ear) tell(v *feedtest.Venue, packet []byte) {
	e.t.Helper()
	server, err := net.ResolveUDPAddr("udp", v.Addresses.FeedRequests)
	must(e.t, err)
	_, err = e.WriteToUDP(packet, server)
	must(e.t, err)
}

func request(session string, first mold.Seq, count uint16) []byte {
	return mold.Request{Session: mold.SessionOf(session), First: first, Count: count}.Append(nil)
}

func dial(t *testing.T, address string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp", address)
	must(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	must(t, conn.SetDeadline(time.Now().Add(feedtest.Patience)))
	return conn
}

// converse sends bytes, and returns all that comes back before the server closes.
func converse(t *testing.T, conn net.Conn, say []byte) []byte {
	t.Helper()
	_, err := conn.Write(say)
	must(t, err)
	answer, err := io.ReadAll(conn)
	must(t, err)
	return answer
}

func soupLines(stream []byte) (lines []string) {
	for in := soup.NewReader(bytes.NewReader(stream), soup.MaxLength); ; {
		switch t, payload, err := in.Next(); {
		case err != nil:
			return lines
		case t == soup.Sequenced:
			lines = append(lines, describe(payload))
		default:
			lines = append(lines, string(bytes.Join(slices.Insert(bytes.Fields(payload), 0, []byte{byte(t)}), []byte(" "))))
		}
	}
}
