package appliance_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

// New York's first midnight on synctest's clock, which starts at midnight UTC.
const untilMidnight = 5 * time.Hour

// onFakeClock opens the venue, and runs test with synctest's clock moved on by elapsed.
// The venue stays outside the bubble, whose time would stand still for the pinned goroutine.
func (s *site) onFakeClock(elapsed time.Duration, edits []string, test func()) {
	s.open(edits...)
	outer := s.t
	defer func() { s.t = outer }()
	synctest.Test(outer, func(t *testing.T) {
		s.t = t
		time.Sleep(elapsed)
		s.must(s.Resume())
		test()
	})
}

// tradeBeforeMidnight leaves account A with 600 used and 300 held.
func tradeBeforeMidnight(t *testing.T, then func(s *site)) *site {
	s := &site{t: t, data: t.TempDir()}
	t.Cleanup(s.stop)
	s.onFakeClock(0, nil, func() {
		s.order("ann", "A", "a", "X", 9, 100)
		s.order("ann", "B", "b", "X", -6, 100)
		then(s)
	})
	return s
}

func TestUsedCreditResetsAtMidnightInTheVenuesZone(t *testing.T) {
	tradeBeforeMidnight(t, func(s *site) {
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		go s.RunClock(ctx)
		time.Sleep(untilMidnight - time.Nanosecond)
		synctest.Wait()
		s.expectCredit("limit 1000 held 300 used 600")
		time.Sleep(time.Nanosecond)
		synctest.Wait()
		s.expectCredit("limit 1000 held 300 used 0")

		before := s.Seq()
		time.Sleep(24 * time.Hour)
		if synctest.Wait(); s.Seq()-before != 4 {
			s.t.Errorf("a day journaled %d commands, want a tick every 7 hours and the new day", s.Seq()-before)
		}
	})
}

func TestARestartResetsUsedCreditOnlyOnALaterDay(t *testing.T) {
	s := tradeBeforeMidnight(t, func(*site) {})
	s.onFakeClock(untilMidnight-time.Nanosecond, nil, func() { s.expectCredit("limit 1000 held 300 used 600") })
	s.onFakeClock(untilMidnight, nil, func() { s.expectCredit("limit 1000 held 300 used 0") })
}

func TestALimitLoweredOvernightIsNotHeldAgainstYesterdaysTrades(t *testing.T) {
	s := tradeBeforeMidnight(t, func(*site) {})
	s.onFakeClock(untilMidnight, []string{`"1000"`, `"500"`}, func() {
		s.expect("Restart", "SetCreditLimit")
		s.expectCredit("limit 500 held 300 used 0")
	})
}
