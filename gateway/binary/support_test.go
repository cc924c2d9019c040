package binary_test

import (
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

// The numbers in nodetest.Market.
const (
	a1, a2, b1 msg.AccountID  = 1, 2, 3
	oil        msg.ContractID = 1
	alpha      msg.FirmID     = 1
)

// patience only turns a hang into a failure.
const patience = time.Minute

// calm spares peers from sending heartbeats. More keys of [sessions] may follow it.
const calm = "[sessions]\nheartbeat_timeout = \"10m\"\n"

var market = nodetest.Market

// A peer is a bare SoupBinTCP client.
type peer struct {
	t    *testing.T
	conn net.Conn
	in   *soup.Reader
	at   soup.Place
	last msg.RequestID
}

func attach(t *testing.T, conn net.Conn) *peer {
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	return &peer{t: t, conn: conn, in: soup.NewReader(conn, soup.MaxLength)}
}

func connect(t *testing.T, n *nodetest.Node) *peer {
	t.Helper()
	conn, err := net.Dial("tcp", n.Addresses.Binary)
	if err != nil {
		t.Fatal(err)
	}
	return attach(t, conn)
}

func loginPacket(user string, from soup.Place) []byte {
	return soup.Login{User: user, Password: nodetest.Password, Place: from}.Append(nil)
}

// resume logs in and reads no further than the acceptance.
func resume(t *testing.T, n *nodetest.Node, user string, from soup.Place) *peer {
	t.Helper()
	p := connect(t, n)
	p.write(loginPacket(user, from))
	p.expect("accepted log-in")
	return p
}

// logIn skips all history, and reads the answer to the log-in.
func logIn(t *testing.T, n *nodetest.Node, user string) *peer {
	t.Helper()
	p := resume(t, n, user, soup.Place{})
	p.until("opened")
	return p
}

func (p *peer) write(packets ...[]byte) {
	p.t.Helper()
	if _, err := p.conn.Write(slices.Concat(packets...)); err != nil {
		p.t.Fatal(err)
	}
}

// packet returns a Type of zero once the venue has closed the connection.
func (p *peer) packet() (soup.Type, []byte) {
	p.t.Helper()
	t, payload, err := p.in.Next()
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		p.t.Fatal("the venue sent nothing")
	case t == soup.Sequenced:
		p.at.Next++
	case t == soup.LoginAccepted:
		if p.at, err = soup.ParsePlace(payload); err != nil {
			p.t.Fatal(err)
		}
	}
	return t, payload
}

// line describes the next packet that is not a heartbeat.
func (p *peer) line() string {
	p.t.Helper()
	for {
		switch t, payload := p.packet(); t {
		case soup.ServerHeartbeat:
		case 0:
			return "closed"
		case soup.LoginAccepted:
			return "accepted log-in"
		case soup.Sequenced:
			m := msg.Message(payload)
			if m.Template() == msg.SessionOpenedID {
				p.last = m.SessionOpened().LastRequest
			}
			return describe(m)
		default:
			return strings.TrimSpace(fmt.Sprintf("%c %s", t, payload))
		}
	}
}

func describe(m msg.Message) string {
	if err := m.Validate(); err != nil {
		return err.Error()
	}
	switch m.Template() {
	case msg.AcceptedID:
		return fmt.Sprintf("#%d accepted %v", m.Accepted().Request, m.Accepted().ClientID)
	case msg.ChangedID:
		return fmt.Sprintf("#%d changed %v", m.Changed().Request, m.Changed().ClientID)
	case msg.FilledID:
		return fmt.Sprintf("filled %v %d", m.Filled().ClientID, m.Filled().Qty)
	case msg.CancelledID:
		return fmt.Sprintf("#%d cancelled %v %v", m.Cancelled().Request, m.Cancelled().ClientID, m.Cancelled().Cause)
	case msg.RefusedID:
		return fmt.Sprintf("#%d refused %v", m.Refused().Request, m.Refused().Reason)
	case msg.DoneID:
		return fmt.Sprintf("#%d done %d", m.Done().Request, m.Done().Cancelled)
	case msg.RepeatedID:
		return fmt.Sprintf("repeated %d of %d", m.Repeated().Ignored, m.Repeated().LastRequest)
	case msg.ContractListedID:
		return "contract " + m.ContractListed().Symbol.String()
	case msg.TradingStateID:
		return m.TradingState().State.String()
	case msg.AccountListedID:
		return "account " + m.AccountListed().Name.String()
	case msg.SessionOpenedID:
		return fmt.Sprint("opened ", m.SessionOpened().LastRequest)
	case msg.FirmListedID:
		return "firm " + m.FirmListed().Name.String()
	}
	return describeDeal(m)
}

// greeting is the answer to a log-in.
func greeting(last msg.RequestID, accounts ...string) []string {
	lines := []string{"contract OIL-JAN", "open", "contract GAS", "open"}
	for _, name := range accounts {
		lines = append(lines, "account "+name)
	}
	return append(lines, "firm Alpha", "firm Beta", "firm Clearco", fmt.Sprint("opened ", last))
}

func (p *peer) expect(want ...string) {
	p.t.Helper()
	for i := range want {
		if got := p.line(); got != want[i] {
			p.t.Fatalf("after %q came %q, want %q", want[:i], got, want[i])
		}
	}
}

func (p *peer) until(prefix string) {
	p.t.Helper()
	for line := p.line(); !strings.HasPrefix(line, prefix); line = p.line() {
		if line == "closed" {
			p.t.Fatalf("closed before %q", prefix)
		}
	}
}

// expectNothing shows that no event is waiting, by a request whose answer must come next.
func (p *peer) expectNothing() {
	p.t.Helper()
	p.write(p.cancel(0, "probe"))
	p.expect(fmt.Sprintf("#%d refused unknown_account", p.last))
}

// closedByVenue finds out without reading, by sending a heartbeat.
func (p *peer) closedByVenue() bool {
	_, err := p.conn.Write(soup.Append(nil, soup.ClientHeartbeat, nil))
	return err != nil && !errors.Is(err, os.ErrDeadlineExceeded)
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatalf("never saw that %s", what)
		}
	}
}

var nobody msg.Party

// request returns the packet of the next request.
func (p *peer) request(encode func(*msg.Commands, msg.RequestID)) []byte {
	var b msg.Commands
	p.last++
	encode(&b, p.last)
	return soup.Append(nil, soup.Unsequenced, b.Run.First().Message())
}

func (p *peer) order(account msg.AccountID, id string, side msg.Side, qty msg.Lots, price msg.Price, tif msg.TIF) []byte {
	return p.request(func(b *msg.Commands, r msg.RequestID) {
		*b.NewOrder(nobody) = msg.NewOrder{
			Request: r, Account: account, Contract: oil, ClientID: msg.ClientIDOf(id), Side: side, Qty: qty, Price: price, TIF: tif,
		}
	})
}

func (p *peer) buy(account msg.AccountID, id string, qty msg.Lots, price msg.Price) []byte {
	return p.order(account, id, msg.SideBuy, qty, price, msg.TIFDay)
}

// sell is an offer of B1 at 50.
func (p *peer) sell(id string, qty msg.Lots) []byte {
	return p.order(b1, id, msg.SideSell, qty, 50, msg.TIFDay)
}

// miss is an order that is accepted and then cancelled unfilled.
func (p *peer) miss() []byte {
	return p.order(a1, "miss", msg.SideBuy, 1, 1, msg.TIFIOC)
}

func (p *peer) cancel(account msg.AccountID, id string) []byte {
	return p.request(func(b *msg.Commands, r msg.RequestID) {
		*b.CancelOrder(nobody) = msg.CancelOrder{Request: r, Account: account, ClientID: msg.ClientIDOf(id)}
	})
}

// everything is one request of each kind about an account and its order.
func (p *peer) everything(account msg.AccountID, id string) [][]byte {
	return [][]byte{
		p.buy(account, id, 1, 1),
		p.cancel(account, id),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.ChangeOrder(nobody) = msg.ChangeOrder{Request: r, Account: account, ClientID: msg.ClientIDOf(id), Change: msg.ChangeReduce, Qty: 1}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.MassQuote(nobody, []msg.MassQuotePair{{Contract: oil}}) = msg.MassQuote{Request: r, Account: account}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.NewCross(nobody) = msg.NewCross{
				Request: r, Account: account, OtherAccount: a2, Contract: oil, ClientID: msg.ClientIDOf(id), OtherID: msg.ClientIDOf(id), Side: msg.SideBuy, Qty: 1, Price: 1,
			}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.MassCancel(nobody) = msg.MassCancel{Request: r, Account: account}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.KillSwitch(nobody) = msg.KillSwitch{Request: r, Account: account}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.KillSwitch(nobody) = msg.KillSwitch{Request: r, Account: account, Reset: msg.BoolTrue}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.SetProtection(nobody) = msg.SetProtection{Request: r, Account: account, Product: 1, Window: 1, MaxFills: 1}
		}),
		p.request(func(b *msg.Commands, r msg.RequestID) {
			*b.ResetProtection(nobody) = msg.ResetProtection{Request: r, Account: account, Product: 1}
		}),
	}
}
