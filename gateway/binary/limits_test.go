package binary_test

import (
	"fmt"
	"testing"

	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

func TestPassingTheMessageRateEndsTheSessionAndAUserMayHaveItsOwn(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+"message_rate = 5\n"+market+
		nodetest.User("slow", "trader", "Alpha")+"message_rate = 2\n"+nodetest.User("fast", "trader", "Alpha")+"message_rate = 1000\n")
	burst := func(user string) *peer {
		p := logIn(t, n, user)
		var packets [][]byte
		for range 100 {
			packets = append(packets, p.miss())
		}
		p.write(packets...)
		return p
	}
	for user, rate := range map[string]int{"ann": 5, "slow": 2} {
		p := burst(user)
		p.until(fmt.Sprintf("#%d accepted", rate))
		p.until(fmt.Sprintf("+ over the limit of %d messages a second", rate))
		p.expect("closed")
	}
	burst("fast").until("#100 accepted")
}

func TestAFrameOverTheLimitEndsTheSession(t *testing.T) {
	t.Parallel()
	p := logIn(t, nodetest.Start(t, calm+"max_frame = 256\n"+market), "ann")
	p.write(soup.Append(nil, soup.Debug, make([]byte, 255)))
	p.expectNothing()
	p.write([]byte{1, 1})
	p.expect("+ bad packet length: 257 is not from 1 to 256", "closed")
}

func TestAPeerThatDoesNotLogInIsDroppedWhateverElseItSends(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+"login_timeout = \"50ms\"\n"+market)
	connect(t, n).expect("closed")
	chatty := connect(t, n)
	eventually(t, "the connection closed", chatty.closedByVenue)
}

func tryLogIn(t *testing.T, n *nodetest.Node, user, password string) string {
	t.Helper()
	p := connect(t, n)
	defer func() { _ = p.conn.Close() }()
	_, _ = p.conn.Write(soup.Login{User: user, Password: password}.Append(nil)) // the venue may have closed already
	return p.line()
}

func TestFailedLogInsLockOutThatNameAlone(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+"failed_logins = 2\nlockout = \"1h\"\n"+market)
	same(t, tryLogIn(t, n, "ann", "guess"), "J A")
	same(t, tryLogIn(t, n, "ANN", "guess"), "J A")
	same(t, tryLogIn(t, n, "ann", nodetest.Password), "J A")
	same(t, tryLogIn(t, n, "bob", nodetest.Password), "accepted log-in")
}

func TestALockoutPasses(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+"failed_logins = 1\nlockout = \"50ms\"\n"+market)
	same(t, tryLogIn(t, n, "ann", "guess"), "J A")
	eventually(t, "the log-in was taken", func() bool { return tryLogIn(t, n, "ann", nodetest.Password) != "J A" })
}

func TestSourcesNarrowTheVenueAndEachUser(t *testing.T) {
	t.Parallel()
	const elsewhere, here = "sources = [\"192.0.2.0/24\"]\n", "sources = [\"127.0.0.0/8\"]\n"
	same(t, tryLogIn(t, nodetest.Start(t, calm+elsewhere+market), "ann", nodetest.Password), "closed")
	n := nodetest.Start(t, calm+here+market+nodetest.User("far", "trader", "Alpha")+elsewhere+nodetest.User("near", "trader", "Alpha")+here)
	same(t, tryLogIn(t, n, "far", nodetest.Password), "J A")
	same(t, tryLogIn(t, n, "near", nodetest.Password), "accepted log-in")
}

func TestConnectionsOverTheLimitAreClosedUntilOneLeaves(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+"connections = 2\n"+market)
	ann, amy := logIn(t, n, "ann"), logIn(t, n, "amy")
	same(t, tryLogIn(t, n, "bob", nodetest.Password), "closed")
	_ = amy.conn.Close()
	eventually(t, "there was room", func() bool { return tryLogIn(t, n, "bob", nodetest.Password) == "accepted log-in" })
	ann.expectNothing()
}

func TestAClientThatSendsButNeverReadsIsCutOff(t *testing.T) {
	t.Parallel()
	for name, limit := range map[string]string{
		"by its backlog":     calm + "backlog = \"64KiB\"\n",
		"by a stalled write": "[sessions]\nheartbeat_timeout = \"1s\"\nbacklog = \"1GiB\"\n",
	} {
		t.Run(name, func(t *testing.T) {
			n := nodetest.Start(t, inMemory+limit+market)
			p := connect(t, n)
			_, _ = p.conn.Write(append(loginPacket("ann", soup.Place{}), p.misses(socketFill)...)) // the cut may come first
			eventually(t, "the connection closed", p.closedByVenue)
		})
	}
}

func TestHistoryDoesNotCountAsBacklog(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, inMemory+calm+market)
	p := logIn(t, n, "ann")
	p.write(p.misses(socketFill))
	last := fmt.Sprintf("#%d accepted", socketFill)
	p.until(last)

	n = n.Restart(t, inMemory+calm+"backlog = \"4KiB\"\n"+market)
	p = resume(t, n, "ann", soup.Place{Next: 1})
	for idle, beats := logIn(t, n, "bob"), 0; beats < 3; beats++ { // time for the venue to look at the backlog
		idle.packet()
	}
	p.until(last)
	p.until("opened")
}
