package fix_test

import (
	"crypto/tls"
	"io"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/node/nodetest"
)

func TestAStrangerMovesNoNumbers(t *testing.T) {
	v := start(t, setup{tables: "[sessions]\nfailed_logins = 100"})
	alpha := v.logOn("alpha")
	alpha.ask(buy("a", "1", "1"), "150=0")
	for _, attempt := range [][2]string{
		{"alpha", "35=A|98=0|108=30|554=wrong"},
		{"alpha", "35=A|98=0|108=30|554=beta-secret"},
		{"alpha", "35=A|98=0|108=30"},
		{"alpha", buy("b", "1", "1") + "|554=alpha-secret"},
		{"nobody", "35=A|98=0|108=30|554=alpha-secret"},
		{"far", "35=A|98=0|108=30|554=far-secret"},
		{"alpha", alpha.logon()}, // the user's own second copy, with numbers that are too low
	} {
		stranger := v.dial(attempt[0])
		stranger.send(attempt[1])
		stranger.closed()
	}
	stranger := v.dial("alpha")
	stranger.send("35=A|98=0|108=30|141=Y|554=wrong")
	stranger.loggedOut("the name or secret is wrong")
	alpha.ask(status("a"), "39=0")
	alpha.resume(v.killed())
	alpha.quiet()
}

func TestFailedLogonsLockANameOut(t *testing.T) {
	v := start(t, setup{tables: "[sessions]\nfailed_logins = 1\nlockout = \"1h\""})
	for _, attempt := range [][2]string{{"wrong", "is wrong"}, {"alpha-secret", "too many failed"}} {
		c := v.dial("alpha")
		c.send("35=A|98=0|108=30|141=Y|554=" + attempt[0])
		c.loggedOut(attempt[1])
	}
	v.logOn("beta")
}

func TestOrdersAreCancelledWhenTheSessionEnds(t *testing.T) {
	v := start(t, setup{})
	alpha, copier := v.logOn("alpha"), v.logOn("copy")
	for _, end := range []func(){
		alpha.logOut,
		func() { _ = alpha.conn.Close() },
	} {
		alpha.ask(buy("a", "1", "1"), "150=0")
		end()
		copier.expect("150=0", "150=4|58=disconnect")
		alpha.resume(v)
		alpha.expect("150=4|11=a|58=disconnect|43=")
	}
	alpha.ask(buy("a", "1", "1"), "150=0")
	ousted := *alpha
	alpha.resume(v)
	alpha.expect("150=4|58=disconnect")
	ousted.closed()
}

func TestSequenceRules(t *testing.T) {
	v := start(t, setup{})
	c := v.logOn("keeper")
	c.send("35=4|36=10")
	c.out = 10
	c.ask("35=4|36=5", "35=3|373=5")
	c.out = 10
	c.ask("35=4|123=Y|36=10", "35=3|45=10|371=36")
	c.ask("35=2|7=3|16=2", "35=3|371=7")
	c.out++
	c.ask("35=2|7=1|16=1", "35=2|7=12", "35=4|34=1|36=2")
	c.out = 12
	c.send("35=4|43=Y|123=Y|36=14")
	c.out = 14
	c.quiet()
	c.out--
	c.send("35=0")
	c.loggedOut("MsgSeqNum too low, expecting 15 but received 14")

	c.out = 1
	c.connect(v)
	c.send(c.logon())
	c.loggedOut("expecting 15 but received 1")
	c.out = 15
	c.connect(v)
	c.send(strings.Replace(c.logon(), "108=300", "108=0", 1))
	c.loggedOut("HeartBtInt")
	c.out = 15
	c.resume(v)
	c.user = "beta"
	c.send("35=0")
	c.loggedOut("SenderCompID")
}

func TestARunningSessionCanResetItsNumbers(t *testing.T) {
	v := start(t, setup{})
	alpha := v.logOn("alpha")
	order := alpha.encode(buy("a", "1", "1"))
	alpha.out = 1
	alpha.write(order + alpha.encode(alpha.logon()+"|141=Y"))
	alpha.expect("150=0")
	alpha.in = 1
	alpha.expect("35=A|141=Y")
	alpha.ask(status("a"), "39=0")
	alpha.resume(v.killed())
	alpha.quiet()
}

func TestASilentClientIsProbedAndCutOff(t *testing.T) {
	v := start(t, setup{})
	alpha, copier := v.dial("alpha"), v.logOn("copy")
	alpha.send("35=A|98=0|108=1|554=alpha-secret", buy("a", "1", "1"))
	var kinds string
	for !strings.HasSuffix(kinds, "5") {
		kinds += alpha.next().get(35)
	}
	if strings.ReplaceAll(kinds, "0", "") != "A815" {
		t.Errorf("got message types %s, want a Logon, a report, a TestRequest and a Logout among heartbeats", kinds)
	}
	copier.expect("150=0", "150=4|58=disconnect")
}

func TestAClientThatNeverLogsOnIsCutOff(t *testing.T) {
	c := start(t, setup{tables: "[sessions]\nlogin_timeout = \"50ms\""}).dial("alpha")
	_, _ = io.WriteString(c.conn, "8=FIX.4.4\x019=7") // it may be cut off already
	c.closed()
}

func TestBrokenMessagesEndTheSession(t *testing.T) {
	v := start(t, setup{tables: "[sessions]\nmax_frame = 256"})
	for text, cause := range map[string]string{
		"8=FIX.4.4\x019=1024\x01":                              "over the limit of 1024 bytes",
		"8=FIX.4.4\x019=" + strings.Repeat("0", 2000):          "over the limit",
		"8=FIX.4.2\x01":                                        "must begin with",
		strings.Replace(frame("35=0|34=2"), "35=0", "35=1", 1): "CheckSum",
		frame("35=0|34=2|oops"):                                "every field",
		frame("35=0|34=2|212=999|213=x"):                       "XmlData",
		frame("34=2|35=0"):                                     "third field",
		frame("35=0"):                                          "MsgSeqNum",
	} {
		c := v.dial("alpha")
		c.ask(c.logon()+"|141=Y", "35=A")
		c.ask("35=1|112="+strings.Repeat("x", 900), "35=0")
		c.write(text)
		c.loggedOut(cause)
	}
}

func TestAClientOverItsRateIsCutOff(t *testing.T) {
	c := start(t, setup{}).logOn("hasty")
	c.send(strings.Fields(strings.Repeat("35=0 ", 1000))...)
	c.loggedOut("over the limit of 5 messages a second")
}

func TestAClientThatDoesNotReadIsCutOffAndLosesNothing(t *testing.T) {
	for name, limit := range map[string]string{"backlog": "backlog = \"256KiB\"\nheartbeat_timeout = \"1h\"", "stall": "backlog = \"1GiB\"\nheartbeat_timeout = \"1s\""} {
		t.Run(name, func(t *testing.T) {
			v := start(t, setup{tables: "[sessions]\n" + limit})
			alpha, beta, copier := v.logOn("alpha"), v.logOn("beta"), v.logOn("copy")
			alpha.ask(buy("a", "2", "1"), "150=0")
			echo := "35=1|112=" + strings.Repeat("x", 30_000)
			for sent, err := 0, error(nil); err == nil && sent < 1000; sent++ { // more than the sockets hold
				_, err = io.WriteString(alpha.conn, alpha.encode(echo))
			}
			beta.quiet()
			copier.expect("150=0", "150=4|58=disconnect")
			alpha = v.dial("alpha")
			alpha.ask(alpha.logon()+"|141=Y", "35=A", "150=4|11=a")
		})
	}
}

func TestConnectionsAndSourcesAreLimited(t *testing.T) {
	v := start(t, setup{tables: "[sessions]\nconnections = 1"})
	alpha := v.logOn("alpha")
	v.dial("beta").closed()
	alpha.quiet()
	startIn(t, setup{tables: "[sessions]\nlogin_timeout = \"1h\"\nsources = [\"192.0.2.1\"]"}, t.TempDir()).dial("alpha").closed()
}

func TestTLS(t *testing.T) {
	table, trusting := nodetest.TLS(t)
	trusting.ServerName = "127.0.0.1"
	v := start(t, setup{tables: table})
	c := v.dial("alpha")
	c.send(c.logon())
	c.closed()
	c = v.dial("alpha")
	c.use(tls.Client(c.conn, trusting))
	c.ask(c.logon(), "35=A|34=1")
	c.ask(buy("a", "1", "1"), "150=0")
	c.logOut()
}
