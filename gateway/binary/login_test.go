package binary_test

import (
	"bytes"
	"crypto/tls"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

func rawLogin(user, password, session, number string) []byte {
	return soup.Append(nil, soup.LoginRequest, []byte(user+password+session+number))
}

func TestLogInTakesEitherPaddingAnyCaseAndBothLengths(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	day, one := n.Session(), fmt.Sprintf("%20d", 1)
	for name, packet := range map[string][]byte{
		"padded on the left":  rawLogin("   ann", "    sesame", "  "+day, one),
		"padded on the right": rawLogin("ann   ", "sesame    ", day+"  ", fmt.Sprintf("%-20d", 1)),
		"leading zeros":       rawLogin("ann   ", "sesame    ", day+"  ", fmt.Sprintf("%020d", 1)),
		"mixed case":          rawLogin("aNN   ", "SeSaMe    ", "          ", one),
		"length 52":           rawLogin("ann   ", "sesame    ", "          ", one+"15000"),
		"after a debug":       append(soup.Append(nil, soup.Debug, []byte("hello")), loginPacket("ann", soup.Place{Next: 1})...),
	} {
		t.Run(name, func(t *testing.T) {
			p := connect(t, n)
			p.write(packet)
			kind, payload := p.packet()
			same(t, string(kind)+string(payload), "A  "+day+one)
			p.expect(greeting(0, "A1", "A2")...)
		})
	}
}

func TestABadLogInIsToldWhyAndClosed(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	ann := logIn(t, n, "ann")
	for want, packet := range map[string][]byte{
		"J A": soup.Login{User: "ann", Password: "guess"}.Append(nil),
		"J S": loginPacket("ann", soup.Place{Session: "19990101"}),
		"+ a log-in request has length 47 or 52, not 4":                rawLogin("ann", "", "", ""),
		`+ the sequence number "-1" is not a whole number`:             rawLogin("ann   ", "sesame    ", "          ", fmt.Sprintf("%20d", -1)),
		"+ the first packet must be a log-in request, not of type 'U'": new(peer).miss(),
	} {
		p := connect(t, n)
		p.write(packet)
		p.expect(want, "closed")
	}
	stranger := connect(t, n)
	stranger.write(loginPacket("eve", soup.Place{}))
	stranger.expect("J A", "closed")
	ann.expectNothing()
}

func TestWantingZeroOrBeyondTheEndStartsAtTheTrueNextNumber(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	next := logIn(t, n, "ann").at
	for _, wanted := range []string{"0", "", "1000", "99999999999999999999"} {
		p := connect(t, n)
		p.write(rawLogin("ann   ", "sesame    ", "          ", fmt.Sprintf("%20s", wanted)))
		p.expect("accepted log-in")
		same(t, p.at, next)
		p.expect(greeting(0, "A1", "A2")...)
		next = p.at
	}
}

func TestPacketsMayBeSplitAtAnyByte(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, "[venue]\nack = \"memory\"\n"+calm+market)
	bob, numbers := logIn(t, n, "bob"), new(peer)
	for cut := 1; ; cut++ {
		wire := slices.Concat(loginPacket("ann", soup.Place{}), soup.Append(nil, soup.ClientHeartbeat, nil), numbers.miss())
		if cut == len(wire) {
			return
		}
		p := connect(t, n)
		p.write(wire[:cut])
		bob.expectNothing() // gives the venue time to read the first part alone
		p.write(wire[cut:])
		p.until("opened")
		p.expect(fmt.Sprintf("#%d accepted miss", cut))
		_ = p.conn.Close()
	}
}

func TestAnIdleSessionKeepsGettingHeartbeats(t *testing.T) {
	t.Parallel()
	p := logIn(t, nodetest.Start(t, calm+market), "ann")
	for range 3 {
		kind, payload := p.packet()
		same(t, string(kind)+string(payload), "H")
	}
}

func TestHeartbeatsKeepASessionOpen(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, "[sessions]\nheartbeat_timeout = \"3s\"\n"+market)
	beating, silent := logIn(t, n, "ann"), logIn(t, n, "bob")
	for kind, _ := silent.packet(); kind != 0; kind, _ = silent.packet() {
		beating.write(soup.Append(nil, soup.ClientHeartbeat, nil))
	}
	beating.expectNothing()
}

func TestTLSCarriesASessionAndPlainTextGetsNothing(t *testing.T) {
	t.Parallel()
	table, trust := nodetest.TLS(t)
	n := nodetest.Start(t, table+calm+market)
	conn, err := tls.Dial("tcp", n.Addresses.Binary, trust)
	if err != nil {
		t.Fatal(err)
	}
	p := attach(t, conn)
	p.write(loginPacket("ann", soup.Place{}), p.buy(a1, "x", 1, 50))
	p.until("opened")
	p.expect("#1 accepted x")

	plain := connect(t, n)
	plain.write(loginPacket("ann", soup.Place{}))
	answer, _ := io.ReadAll(plain.conn)
	same(t, string(answer), "")

	n.Midnight(t)
	p.expect("Z", "closed")
}

func TestTheOrderInTheDocsIsWhatItSays(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../docs/binary.md")
	same(t, err, nil)
	digits := bytes.Join(regexp.MustCompile(`(?m)^[0-9a-f]{2}( [0-9a-f]{2})+`).FindAll(page, -1), nil)
	packet, err := hex.DecodeString(strings.ReplaceAll(string(digits), " ", ""))
	same(t, err, nil)
	same(t, packet, new(peer).buy(a1, "bid-1", 5, 7125))
}
