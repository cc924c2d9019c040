package feed_test

import (
	"bytes"
	"encoding/hex"
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/outside"
	"github.com/outcry/outcry/internal/soup"
)

// The ports in the capture.
const (
	clientPort   = 40000
	binaryPort   = 9001
	snapshotPort = 9002
	feedPort     = 9003
)

// A field is a node of tshark's PDML: a packet, a protocol or a field.
type field struct {
	Name     string  `xml:"name,attr"`
	Show     string  `xml:"show,attr"`
	Label    string  `xml:"showname,attr"`
	Hex      string  `xml:"value,attr"`
	Children []field `xml:",any"`
}

func (f field) all(name string) (found []field) {
	if f.Name == name {
		return []field{f}
	}
	for _, child := range f.Children {
		found = append(found, child.all(name)...)
	}
	return found
}

// text returns the value that tshark shows for each named field that is there.
func (f field) text(names ...string) string {
	var words []string
	for _, name := range names {
		for _, found := range f.all(name) {
			_, value, _ := strings.Cut(found.Label, ": ")
			words = append(words, strings.Fields(strings.TrimSuffix(value, " (Calculated)"))...)
		}
	}
	return strings.Join(words, " ")
}

func (f field) message(t *testing.T) string {
	m, err := hex.DecodeString(f.Hex)
	must(t, err)
	return describe(m)
}

func dissect(t *testing.T, tshark string, c *capture) (packets []field) {
	path := filepath.Join(t.TempDir(), "venue.pcap")
	must(t, os.WriteFile(path, c.file, 0o600))
	command := exec.CommandContext(t.Context(), tshark, "-n", "-r", path, "-T", "pdml",
		"-d", fmt.Sprintf("tcp.port==%d-%d,soupbintcp", binaryPort, snapshotPort), "-d", fmt.Sprintf("udp.port==%d,moldudp64", feedPort),
		"--disable-protocol", "ouch") // which guesses at any message inside SoupBinTCP
	var complaints bytes.Buffer
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("tshark: %v\n%s", err, &complaints)
	}
	var root field
	must(t, xml.Unmarshal(out, &root))
	for _, fault := range slices.Concat(root.all("_ws.malformed"), root.all("_ws.expert")) {
		// tshark 4.0 remarks on MoldUDP64's end of session as if it were a request.
		if !strings.HasSuffix(fault.Label, "(Comment/Comment): Number of Requested Messages") {
			t.Errorf("tshark finds fault: %s", fault.Label)
		}
	}
	return root.Children
}

// trade logs in, crosses two orders, and stays until the day ends.
func trade(t *testing.T, v *feedtest.Venue, conn tap) {
	in := soup.NewReader(conn, soup.MaxLength)
	say := func(packet []byte, untilHeard string) {
		_, err := conn.Write(packet)
		for must(t, err); ; {
			kind, payload, err := in.Next()
			if must(t, err); kind == soup.EndOfSession || kind == soup.Sequenced && describe(payload) == untilHeard {
				return
			}
		}
	}
	login := alice
	login.Next = 1
	say(login.Append(nil), "SessionOpened")
	for i, order := range []msg.NewOrder{sell(5, 50), buy(2, 50)} {
		var b msg.Commands
		order.Request, order.Account, order.Contract, order.ClientID = msg.RequestID(i+1), msg.AccountID(i+1), feedtest.XBT, msg.ClientIDOf("a")
		*b.NewOrder(msg.Party{}) = order
		say(soup.Append(nil, soup.Unsequenced, b.Run.First().Message()), "Accepted")
	}
	converse(t, tap{dial(t, v.Addresses.FeedSnapshot), conn.capture, clientPort, snapshotPort}, login.Append(nil))
	_, err := conn.Write(soup.Append(nil, soup.ClientHeartbeat, nil))
	must(t, err)
	must(t, v.NewDay())
	for kind := soup.Type(0); kind != soup.EndOfSession; must(t, err) {
		kind, _, err = in.Next()
	}
}

func TestTsharkDecodesBothFramings(t *testing.T) {
	tshark, err := exec.LookPath("tshark")
	if err != nil {
		outside.Lacking(t, "tshark is not installed; it is in the Debian package of that name")
	}
	v, e := startHeard(t)
	session, _ := v.Today()
	e.until(v, 1)
	e.packet() // a heartbeat
	c := newCapture()
	trade(t, v, tap{dial(t, v.Addresses.Binary), c, clientPort, binaryPort})
	for ended := false; !ended; {
		ended = e.packet().Ended
	}
	for _, packet := range e.heard {
		c.udp(clientPort, feedPort, packet)
	}

	got := map[string][]string{}
	for _, packet := range dissect(t, tshark, c) {
		way := packet.text("tcp.srcport", "tcp.dstport")
		for _, p := range packet.all("soupbintcp") {
			line := p.text("soupbintcp.packet_type", "soupbintcp.username", "soupbintcp.session", "soupbintcp.req_seq_num", "soupbintcp.next_seq_num", "soupbintcp.seq_num")
			for _, m := range p.all("soupbintcp.message") {
				line += " " + m.message(t)
			}
			if !strings.HasPrefix(line, "Server Heartbeat") { // how many depends on the clock
				got[way] = append(got[way], line)
			}
		}
		for _, p := range packet.all("moldudp64") {
			numbers := p.all("moldudp64.msgseq")
			for i, m := range p.all("moldudp64.msgdata") {
				got["feed"] = append(got["feed"], p.text("moldudp64.session")+" "+numbers[i].Show+" "+m.message(t))
			}
			if len(numbers) == 0 {
				got["bare"] = append(got["bare"], p.text("moldudp64.session", "moldudp64.sequence", "moldudp64.count"))
			}
		}
	}
	bare := got["bare"]
	delete(got, "bare")
	if !slices.Contains(bare, session+" 5 0") || !slices.Contains(bare, session+" 7 65535") {
		t.Errorf("packets with no message: %q, want a heartbeat at 5 and the end at 7", bare)
	}
	numbered := func(prefix string, messages []string) (lines []string) {
		for i, m := range messages {
			lines = append(lines, fmt.Sprint(prefix, " ", i+1, " ", m))
		}
		return lines
	}
	served := func(opening []string, messages ...string) []string {
		return slices.Concat([]string{"Login Accepted ('A') " + session + " 1"}, numbered("Sequenced Data ('S')", slices.Concat(opening, messages)), []string{"End of Session ('Z')"})
	}
	const login, order = "Login Request ('L') ALICE 1", "Unsequenced Data ('U') NewOrder"
	same(t, map[string][]string{
		"40000 9001": {login, order, order, "Client Heartbeat ('R')"},
		"9001 40000": served(opening, "AccountListed", "AccountListed", "FirmListed", "SessionOpened", "Accepted", "Accepted", "Filled", "Filled"),
		"40000 9002": {login},
		"9002 40000": served(slices.Insert(slices.Clone(opening), 2, "prices 1 at 50"), "shown 1 #1 sell 3@50", "ended "+session+" 7"),
		"feed":       numbered(session, slices.Concat(opening, []string{"shown 1 #1 sell 5@50", "trade 1: 1 #1 by buy 2@50"})),
	}, got)
}
