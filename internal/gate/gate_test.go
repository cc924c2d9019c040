package gate

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

var (
	here, there = netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("2001:db8::1")
	ann         = &directory.User{DefineUser: msg.DefineUser{User: 1}}
)

// stopped returns a gate with the default limits, whose clock moves only by pass.
func stopped(t *testing.T) (g *Gate, pass func(time.Duration)) {
	g, err := New(new(config.Default()))
	if err != nil {
		t.Fatal(err)
	}
	now := tuning.Nanos(time.Hour)
	g.now = func() tuning.Nanos { return now }
	return g, func(d time.Duration) { now += tuning.Nanos(d) }
}

func expect(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func guess(t *testing.T, g *Gate, name string, times int) {
	t.Helper()
	for range times {
		expect(t, g.Admit(here, name, nil), ErrDenied)
	}
}

func TestALockoutHoldsOneNameAtOneAddressUntilItExpires(t *testing.T) {
	g, pass := stopped(t)
	guess(t, g, "ann", g.FailedLogins)
	expect(t, g.Admit(there, "ann", ann), nil)
	expect(t, g.Admit(here, "bob", ann), nil)
	pass(g.Lockout - 1)
	expect(t, g.Admit(here, "ann", ann), ErrLockedOut)
	pass(1)
	guess(t, g, "ann", g.FailedLogins-1)
	expect(t, g.Admit(here, "ann", ann), nil)
}

func TestASuccessClearsItsNamesFailures(t *testing.T) {
	g, _ := stopped(t)
	for range 3 {
		guess(t, g, "ann", g.FailedLogins-1)
		expect(t, g.Admit(here, "ann", ann), nil)
	}
}

func TestManyNamesLockOutAnAddressButASlowTrickleDoesNot(t *testing.T) {
	g, pass := stopped(t)
	limit := g.FailedLogins * namesPerAddress
	for range 2 * limit {
		guess(t, g, "", 1)
		pass(time.Second)
	}
	pass(g.Lockout)
	for i := range limit {
		guess(t, g, fmt.Sprint(i), 1)
	}
	expect(t, g.Admit(here, "ann", ann), ErrLockedOut)
	expect(t, g.Admit(there, "ann", ann), nil)
	pass(g.Lockout)
	expect(t, g.Admit(here, "ann", ann), nil)
}

func TestAFloodOfSuspectsIsBoundedAndFreesNoLockout(t *testing.T) {
	g, _ := stopped(t)
	guess(t, g, "ann", g.FailedLogins)
	for i, from := 0, there; i < maxSuspects; i, from = i+1, from.Next() {
		expect(t, g.Admit(from, "eve", nil), ErrDenied)
	}
	if len(g.failures) > maxSuspects {
		t.Errorf("%d suspects", len(g.failures))
	}
	expect(t, g.Admit(here, "ann", ann), ErrLockedOut)
}

func TestSourcesOfEitherFamilyAdmitOnlyTheirOwn(t *testing.T) {
	g, _ := stopped(t)
	for prefix, inside := range map[string]netip.Addr{"192.0.2.0/24": here, "0.0.0.0/0": here, "2001:db8::/32": there} {
		g.Sources = []netip.Prefix{netip.MustParsePrefix(prefix)}
		user := &directory.User{Sources: []msg.DefineUserSource{msg.SourceOf(g.Sources[0])}}
		for _, from := range []netip.Addr{here, there} {
			if want := from == inside; g.Allows(from) != want || (g.Admit(from, "ann", user) == nil) != want {
				t.Errorf("%s is wrong about %v", prefix, from)
			}
		}
	}
}

// burst counts what a meter allows of 1,000 messages sent at once.
func burst(m *Meter) int64 {
	var allowed atomic.Int64
	var senders sync.WaitGroup
	for range 4 {
		senders.Go(func() {
			for range 250 {
				if m.Allow() {
					allowed.Add(1)
				}
			}
		})
	}
	senders.Wait()
	return allowed.Load()
}

func TestAMeterAllowsItsRateWithABurstOfOneSecond(t *testing.T) {
	g, pass := stopped(t)
	if got := burst(g.Meter(ann, msg.ChannelBinary)); got != 1000 {
		t.Errorf("%d allowed with no limit", got)
	}
	g.MessageRate = 100
	for _, step := range []struct {
		wait time.Duration
		want int64
	}{{0, 100}, {0, 0}, {10*time.Millisecond - 1, 0}, {1, 1}, {250 * time.Millisecond, 25}, {time.Hour, 100}} {
		pass(step.wait)
		if got := burst(g.Meter(ann, msg.ChannelBinary)); got != step.want { // asked for anew, as on reconnecting
			t.Errorf("%d allowed after %v, want %d", got, step.wait, step.want)
		}
	}
	bob := &directory.User{DefineUser: msg.DefineUser{User: 2, MessageRate: 7}}
	if other, own := burst(g.Meter(ann, msg.ChannelFIX)), burst(g.Meter(bob, msg.ChannelBinary)); other != 100 || own != 7 {
		t.Errorf("%d allowed on another channel, and %d at a user's own rate", other, own)
	}
}

func TestAMissingCertificateIsNamed(t *testing.T) {
	file := config.Default()
	file.TLS = config.TLS{Certificate: "absent.pem", Key: "absent.key"}
	if _, err := New(&file); err == nil || !strings.Contains(err.Error(), "[tls] certificate absent.pem") {
		t.Errorf("got %v", err)
	}
}
