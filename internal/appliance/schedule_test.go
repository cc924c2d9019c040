package appliance_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// synctest's clock starts on the evening of Friday 31 December 1999 in New York.
const (
	day             = 24 * time.Hour
	untilMondayNoon = untilMidnight + 2*day + 12*time.Hour
)

var officeHours = inX(`hours = "09:00-17:00", good_till = ["gtc"]`)

// onlyFakeClock is a site whose journal never meets the real date.
func onlyFakeClock(t *testing.T) *site {
	s := &site{t: t, data: t.TempDir()}
	t.Cleanup(s.stop)
	return s
}

// runClock runs the venue's clock until the bubble's test ends, and returns a way to let time pass.
func (s *site) runClock() (pass func(time.Duration)) {
	ctx, cancel := context.WithCancel(context.Background())
	s.t.Cleanup(cancel)
	go s.RunClock(ctx)
	synctest.Wait()
	s.forget()
	return func(d time.Duration) {
		time.Sleep(d)
		synctest.Wait()
	}
}

func TestAProductIsScheduledBeforeItHasAContract(t *testing.T) {
	s := onlyFakeClock(t)
	s.onFakeClock(0, officeHours, func() {
		if got, want := s.events[:7], []string{"SetLimits", "DefineVenue", "DefineProduct", "DefineProduct", "SetHours", "SetSchedule", "DefineContract"}; !slices.Equal(got, want) {
			s.t.Errorf("got %q, want %q", got, want)
		}
		s.forget()
		s.order("ann", "A", "a", "X", 1, 1)
		s.expect("refused a closed")
	})
	s.onFakeClock(time.Hour, officeHours, func() { s.expect("Restart") })
	s.onFakeClock(2*time.Hour, nil, func() {
		s.order("ann", "A", "a", "X", 1, 1)
		s.expect("Restart", "DefineProduct", "SetHours", "SetSchedule")
	})
}

func TestARunningVenueNeverOutrunsItsSchedule(t *testing.T) {
	s := onlyFakeClock(t)
	s.onFakeClock(untilMondayNoon, officeHours, func() {
		pass := s.runClock()
		pass(28 * day)
		s.forget()
		s.order("ann", "A", "a", "X", 1, 1)
		pass(5*time.Hour - time.Nanosecond)
		s.expect()
		pass(time.Nanosecond)
		s.expect("cancelled a close")
	})
}

func TestAVenueDownForAMonthCatchesUp(t *testing.T) {
	s := onlyFakeClock(t)
	s.onFakeClock(untilMondayNoon, officeHours, func() { s.order("ann", "A", "a", "X", 1, 1) })
	s.onFakeClock(untilMondayNoon+28*day, officeHours, func() {
		s.order("ann", "A", "b", "X", 1, 1)
		s.expect("Restart", "cancelled a close", "SetSchedule")
	})
}

func TestAnOperatorsHoursTakeEffectAndOutlastARestart(t *testing.T) {
	s := onlyFakeClock(t)
	s.onFakeClock(untilMondayNoon, officeHours, func() {
		s.order("ann", "A", "a", "X", 1, 1)
		s.forget()
		s.operate(func(b *msg.Commands, op msg.Party) {
			h := b.SetHours(op, nil)
			*h = *s.Directory.Products.ByName("X").Hours
			h.Closes, h.Why = 11*60*60, msg.TextOf("storm")
		})
		s.must(s.Reschedule())
		s.must(s.Reschedule())
		s.expect("SetHours", "cancelled a close", "SetSchedule")
	})
	s.onFakeClock(untilMondayNoon+14*day, officeHours, func() {
		s.order("ann", "A", "b", "X", 1, 1)
		s.expect("Restart", "SetSchedule", "refused b closed")
	})
}

func TestTimersFireOnTimeOnAnIdleVenue(t *testing.T) {
	s := onlyFakeClock(t)
	s.onFakeClock(0, append(inX(`workup = "10s"`), `symbol = "Y"`, `symbol = "Y", cross_exposure = "5s"`), func() {
		pass, before := s.runClock(), s.Seq()
		expectAfter := func(wait time.Duration, want string) {
			s.t.Helper()
			pass(wait - time.Nanosecond)
			s.expect()
			pass(time.Nanosecond)
			s.expect(want)
		}
		a, b, y := s.Directory.Accounts.ByName("A").Account, s.Directory.Accounts.ByName("B").Account, s.Directory.Contracts.ByName("Y").Contract
		var commands msg.Commands
		*commands.NewOrder(msg.Party{}) = msg.NewOrder{
			Account: a, Contract: y, ClientID: msg.ClientIDOf("g"), Side: msg.SideBuy, Qty: 1, Price: 1, TIF: msg.TIFGTD, Expires: msg.Now() + msg.Time(time.Minute),
		}
		s.must(s.Do(&commands))
		expectAfter(time.Minute, "cancelled g expired")

		commands.Reset()
		*commands.NewCross(msg.Party{}) = msg.NewCross{
			Contract: y, Side: msg.SideBuy, Qty: 2, Price: 3, Account: a, ClientID: msg.ClientIDOf("c"), OtherAccount: b, OtherID: msg.ClientIDOf("d"),
		}
		s.must(s.Do(&commands))
		expectAfter(5*time.Second, "trade 2@3")

		s.order("ann", "A", "a", "X", 1, 7)
		s.order("ann", "B", "b", "X", -1, 7)
		s.order("ann", "A", "late", "X", -1, 7)
		s.order("ann", "B", "later", "X", 1, 7)
		s.order("ann", "A", "left", "X", 1, 8)
		s.forget()
		pass(time.Hour)
		if journaled := s.Seq() - before; journaled != 7+4 {
			s.t.Errorf("%d commands were journaled, want 7 orders, and ticks for the expiry, the cross and two sessions", journaled)
		}
	})
}

// monthly is the edit that adds a template, with room for so many contracts.
func monthly(room string) []string {
	return []string{productY, productY + `{template = "xbt-monthly", prefix = "M"},`, "contracts = 4", "contracts = " + room}
}

func (s *site) expectListed(want string) {
	s.t.Helper()
	var listed []string
	for _, c := range s.Directory.Contracts.All() {
		if month, found := strings.CutPrefix(c.Name, "M-"); found && c.Disabled == msg.BoolFalse {
			listed = append(listed, month)
		}
	}
	if got := strings.Join(listed, " "); got != want {
		s.t.Errorf("listed %s, want %s", got, want)
	}
}

// untilJanuaryExpires ends at 17:00 on Wednesday 26 January 2000.
const untilJanuaryExpires = untilMidnight + 25*day + 17*time.Hour

func TestListingsRollWhileTheVenueRuns(t *testing.T) {
	s := onlyFakeClock(t)
	s.onFakeClock(0, monthly("9"), func() {
		pass := s.runClock()
		pass(untilJanuaryExpires - time.Nanosecond)
		s.expectListed("F00 G00 H00 M00")
		pass(time.Nanosecond)
		s.expectListed("F00 G00 H00 M00 J00")
		s.forget()
		s.order("ann", "A", "a", "M-F00", 1, 1)
		s.expect("refused a contract_expired")
		pass(7 * time.Hour)
		s.expectListed("G00 H00 M00 J00")
	})
	s.onFakeClock(untilJanuaryExpires+100*day, monthly("99"), func() { s.expectListed("M00 K00 N00 U00") })
}

func TestAVenueWithNoRoomForAListingTradesOn(t *testing.T) {
	const want = "1 contract(s) cannot be listed, from M-J00 on: the venue has had 6, counting those that have expired; raise limits.contracts to at least 7 and restart"
	s := onlyFakeClock(t)
	s.onFakeClock(untilJanuaryExpires-time.Hour, monthly("6"), func() { s.runClock()(2 * time.Hour) })
	s.onFakeClock(untilJanuaryExpires+17*time.Hour, monthly("6"), func() {
		s.expectListed("G00 H00 M00")
		s.forget()
		s.order("ann", "A", "a", "M-G00", 1, 1)
		s.expect()
	})
	if !slices.Equal(s.warnings, []string{want, want}) {
		t.Errorf("warned %q", s.warnings)
	}
	s.onFakeClock(untilJanuaryExpires+18*time.Hour, monthly("7"), func() { s.expectListed("G00 H00 M00 J00") })
}
