package node_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

func (n *loneNode) dial(address string) net.Conn {
	n.t.Helper()
	conn, err := net.Dial("tcp", address)
	n.must(err)
	n.t.Cleanup(func() { _ = conn.Close() })
	n.must(conn.SetDeadline(time.Now().Add(hangAfter)))
	return conn
}

// kimsSession logs in over the binary protocol at a place, sends requests and logs out. It returns the
// messages from that place through the answer to the last request, or to the day's end.
func (n *loneNode) kimsSession(from soup.Place, requests *msg.Commands) (got []msg.Message) {
	n.t.Helper()
	conn := n.dial(n.Addresses.Binary)
	out, last := soup.Login{User: "kim", Password: nodetest.Password, Place: from}.Append(nil), msg.RequestID(0)
	for c := range requests.Run.All() {
		out, last = soup.Append(out, soup.Unsequenced, c.Message()), c.Message().Request()
	}
	_, err := conn.Write(out)
	n.must(err)
	for in, done := soup.NewReader(conn, soup.MaxLength), false; !done; {
		kind, payload, err := in.Next()
		n.must(err)
		if done = kind == soup.EndOfSession; kind == soup.Sequenced {
			m := msg.Message(slices.Clone(payload))
			got, done = append(got, m), last != 0 && m.Answers() != nil && *m.Answers() == last
		}
	}
	_, _ = conn.Write(soup.Append(nil, soup.Logout, nil)) // a day's end has closed it already
	_, _ = io.Copy(io.Discard, conn)
	_ = conn.Close()
	return got
}

// A fixPeer is a bare FIX client, with | for SOH. A copy of one can go on at another node.
type fixPeer struct {
	user string
	sent int
	seen int // the highest number read

	node *loneNode
	conn net.Conn
	in   *bufio.Reader
}

// logOn returns the answer and whatever was waiting.
func (p *fixPeer) logOn(n *loneNode) []string {
	n.t.Helper()
	p.node, p.conn = n, n.dial(n.Addresses.FIX)
	p.in = bufio.NewReader(p.conn)
	p.send("35=A|98=0|108=300|554=secret-of-" + p.user)
	return append([]string{p.read()}, p.exchange()...)
}

func (p *fixPeer) logOut() {
	p.send("35=5")
	_, _ = io.Copy(io.Discard, p.in)
	_ = p.conn.Close()
}

func (p *fixPeer) send(messages ...string) {
	p.node.t.Helper()
	var out []byte
	for _, m := range messages {
		p.sent++
		kind, rest, _ := strings.Cut(m+"|", "|")
		body := fmt.Sprintf("%s|49=%s|56=OUTCRY|34=%d|52=20260101-00:00:00|%s", kind, p.user, p.sent, rest)
		text := strings.ReplaceAll(fmt.Sprintf("8=FIX.4.4|9=%d|%s", len(body), body), "|", "\x01")
		var sum byte
		for _, c := range []byte(text) {
			sum += c
		}
		out = fmt.Appendf(out, "%s10=%03d\x01", text, sum)
	}
	_, err := p.conn.Write(out)
	p.node.must(err)
}

// read leaves out the fields that frame a message, and the times of its sending.
func (p *fixPeer) read() (message string) {
	p.node.t.Helper()
	for {
		field, err := p.in.ReadString(1)
		p.node.must(err)
		tag, value, _ := strings.Cut(strings.TrimSuffix(field, "\x01"), "=")
		if number, _ := strconv.Atoi(value); tag == "34" {
			p.seen = max(p.seen, number)
		}
		switch tag {
		case "10":
			return message + "|"
		case "8", "9", "52", "122":
		default:
			message += "|" + tag + "=" + value
		}
	}
}

// exchange sends messages, and returns all that comes before the answer to a test request that follows them.
func (p *fixPeer) exchange(messages ...string) (replies []string) {
	p.node.t.Helper()
	p.send(append(messages, "35=1|112=done")...)
	for reply := p.read(); !strings.Contains(reply, "|112=done|"); reply = p.read() {
		replies = append(replies, reply)
	}
	return replies
}

// resend returns every message so far, again. It must follow an exchange, so that it ends with a gap fill.
func (p *fixPeer) resend() (replies []string) {
	p.node.t.Helper()
	end := fmt.Sprintf("|36=%d|", p.seen+1)
	p.send(fmt.Sprint("35=2|7=1|16=", p.seen))
	for len(replies) == 0 || !strings.Contains(replies[len(replies)-1], end) {
		replies = append(replies, p.read())
	}
	return replies
}

var wallTime = regexp.MustCompile(`\d{4}-?\d\d-?\d\d[T-]\d\d:\d\d:\d\d[.\d]*`)

// timeless blanks the times, which differ between two nodes that do the same thing.
func timeless(lines []string) (blanked []string) {
	for _, line := range lines {
		blanked = append(blanked, wallTime.ReplaceAllString(line, "TIME"))
	}
	return blanked
}

func (d dataDir) worded(messages []msg.Message) (lines []string) {
	d.t.Helper()
	for _, m := range messages {
		text, err := m.MarshalJSON()
		d.must(err)
		lines = append(lines, string(text))
	}
	return lines
}
