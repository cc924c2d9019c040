package rest

import (
	"crypto/tls"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/testcert"
)

const getStatus = "GET /v1/status"

func startTLS(t *testing.T, data string, settings ...string) *gateway {
	t.Helper()
	certificate := testcert.New(t)
	g := start(t, data, append(settings, certificate.Setting)...)
	g.tls = &tls.Config{RootCAs: certificate.Roots, ServerName: "127.0.0.1"}
	return g
}

func TestAUserIsAdmittedOnlyFromItsSources(t *testing.T) {
	t.Parallel()
	sources := strings.NewReplacer(`name = "alpha",`, `name = "alpha", sources = ["192.0.2.0/24"],`, `name = "beta",`, `name = "beta", sources = ["127.0.0.1"],`)
	g := prepare(t, "", sources.Replace(venueText(t))).serve()
	g.do("beta", getStatus, "").want(200)
	g.do("alpha", getStatus, "").is(401, g.do("stranger", getStatus, "").body)
}

func TestManyWrongSecretsLockOutTheirAddress(t *testing.T) {
	t.Parallel()
	g := start(t, "", "sessions.failed_logins = 1", `sessions.lockout = "1h"`)
	for _, user := range []string{"", "stranger"} {
		g.do("alpha", getStatus, "").want(200)
		for _, r := range g.send(slices.Repeat([]string{wire(user, getStatus, "")}, 200)...) {
			r.want(401)
		}
	}
	for _, user := range []string{"stranger", "alpha"} {
		if wait := g.do(user, getStatus, "").want(429, "locked_out").header.Get("Retry-After"); wait != "3600" {
			t.Errorf("Retry-After is %q", wait)
		}
	}
	g.do("", "GET /healthz", "").want(200)
}

func TestARequestOverTheRateIsRefusedUnjournaledAndCostsNoOtherUser(t *testing.T) {
	t.Parallel()
	g := start(t, "", "sessions.message_rate = 1")
	eventually(func() bool {
		before := g.venue.Seq()
		r := g.do("alpha", postCancel, "{}")
		if r.status == 200 {
			return false
		}
		if r.want(429, "rate_limit", "1 a second").header.Get("Retry-After") != "1" || g.venue.Seq() != before {
			t.Errorf("Retry-After is %q, and %d commands were journaled", r.header.Get("Retry-After"), g.venue.Seq()-before)
		}
		return true
	})
	g.do("beta", getStatus, "").want(200)
}

func TestTheFirstRequestMustArriveWithinTheLoginTimeout(t *testing.T) {
	t.Parallel()
	const setting = `sessions.login_timeout = "20ms"`
	g := start(t, "", setting)
	g.send("GET /healthz HTTP/1.1\r\n")[0].want(408, "within 20ms")
	g.send("")[0].want(408)

	g = startTLS(t, "", setting)
	g.tls = nil // so the handshake never begins
	g.send("")[0].want(0)
}

func TestTheLoginTimeoutEndsWithTheFirstRequest(t *testing.T) {
	t.Parallel()
	g := start(t, "", `sessions.login_timeout = "100ms"`)
	var l *listener
	eventually(func() bool { // a loaded machine may miss the time-out itself
		l = g.ask("", "HEAD /healthz")
		return strings.Contains(l.block(), "200 OK")
	})
	g.send("")[0].want(408) // on a later connection
	_, err := io.WriteString(l.conn, wire("", "HEAD /healthz", ""))
	check(t, err)
	l.want("200 OK")
}

func TestRequestsAndStreamsWorkOverTLSAndNotWithoutIt(t *testing.T) {
	t.Parallel()
	g := startTLS(t, "")
	l := g.listen("viewer", watchXBT)
	g.do("alpha", post, order("b", "buy", "10", 1)).want(200)
	l.skipTo(`"price":"10"`)
	g.tls = nil
	g.do("alpha", getStatus, "").want(0)
}

func TestTheConnectionLimitCountsStreamsAndFreesClosedConnections(t *testing.T) {
	t.Parallel()
	for _, begin := range []func(*testing.T, string, ...string) *gateway{start, startTLS} {
		g := begin(t, "", "sessions.connections = 2")
		first, _ := g.listen("viewer", watchXBT), g.listen("viewer", watchXBT)
		g.do("alpha", getStatus, "").want(0)
		check(t, first.conn.Close())
		for range 3 {
			eventually(func() bool { return g.do("alpha", getStatus, "").status == 200 })
		}
	}
}

func TestAStopWaitsForNoIdleOrUnfinishedRequest(t *testing.T) {
	t.Parallel()
	g := start(t, "", `sessions.login_timeout = "24h"`)
	silent := g.dial()
	defer func() { _ = silent.Close() }()
	g.ask("", "HEAD /healthz").want("200 OK")
	g.stop()
	if answer, _ := io.ReadAll(silent); !strings.Contains(string(answer), `"reason":"unavailable"`) {
		t.Errorf("the silent client got %q", answer)
	}
}
