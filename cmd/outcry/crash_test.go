package main_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A trade is what both the aggressor's answer and the tape say of it.
type trade struct{ Price, Qty, Aggressor string }

// A trader sends keyed orders one at a time, and remembers what it was told.
type trader struct {
	name, user, side string
	random           *rand.Rand
	sent             int
	pending          request // sent and not answered, unless it is zero
	last             request
	lastAnswer       string
	trades           map[int]trade
}

func newTraders() (all []*trader) {
	for i := range 6 {
		all = append(all, &trader{
			name: fmt.Sprint("t", i), user: []string{"alpha", "beta"}[i%2], side: []string{"buy", "sell"}[i%2],
			random: rand.New(rand.NewPCG(1, uint64(i))), trades: map[int]trade{},
		})
	}
	return all
}

// step sends the pending order, or else a new one, and reports whether it was acknowledged.
func (tr *trader) step(t *testing.T, s *server) bool {
	if tr.pending == (request{}) {
		tr.sent++
		id := fmt.Sprint(tr.name, "-", tr.sent)
		tr.pending = request{tr.user, postOrder, order(id, tr.side, strconv.Itoa(99+tr.random.IntN(3)), 1+tr.random.IntN(9)), id}
	}
	status, text, err := s.try(tr.pending)
	if err != nil || status == http.StatusServiceUnavailable {
		return false
	}
	var answer struct {
		Fills []struct {
			Trade      int
			Price, Qty string
		}
	}
	if status != http.StatusOK || json.Unmarshal([]byte(text), &answer) != nil {
		t.Errorf("%s: status %d, %s", tr.pending.body, status, text)
		return false
	}
	for _, fill := range answer.Fills {
		tr.trades[fill.Trade] = trade{fill.Price, fill.Qty, tr.pending.key}
	}
	tr.last, tr.lastAnswer, tr.pending = tr.pending, text, request{}
	return true
}

// interrupt calls end after some answers, while all the traders are still sending.
func interrupt(t *testing.T, s *server, traders []*trader, answers int64, end func()) {
	t.Helper()
	var answered atomic.Int64
	var running sync.WaitGroup
	defer running.Wait()
	enough, gaveUp := make(chan struct{}), make(chan struct{}, len(traders))
	for _, tr := range traders {
		running.Go(func() {
			for tr.step(t, s) {
				if answered.Add(1) == answers {
					close(enough)
				}
			}
			gaveUp <- struct{}{}
		})
	}
	select {
	case <-enough:
	case <-gaveUp:
		t.Errorf("trading stopped by itself:\n%s", s.log())
	}
	end()
}

func replayedTrades(t *testing.T, data string) map[int]trade {
	t.Helper()
	trades := map[int]trade{}
	for i, row := range csvRows(t, outcry(t, "replay", "--data", data).stdout) {
		if row["trade"] != strconv.Itoa(i+1) {
			t.Fatalf("trade %s is in place %d", row["trade"], i+1)
		}
		trades[i+1] = trade{row["price"], row["qty"], row[row["aggressor"]+"_id"]}
	}
	return trades
}

func wantAcknowledgedTrades(t *testing.T, data string, traders []*trader) {
	t.Helper()
	replayed := replayedTrades(t, data)
	for _, tr := range traders {
		for number, told := range tr.trades {
			if replayed[number] != told {
				t.Fatalf("trade %d was acknowledged as %v and is replayed as %v", number, told, replayed[number])
			}
		}
	}
}

func wantEachOrderJournaledOnce(t *testing.T, data string, traders []*trader) {
	t.Helper()
	got, want := map[string]int{}, map[string]int{}
	for line := range strings.Lines(outcry(t, "journal", "dump", "--data", data).stdout) {
		if _, rest, found := strings.Cut(line, `"client_id":"`); found {
			id, _, _ := strings.Cut(rest, `"`)
			got[id]++
		}
	}
	for _, tr := range traders {
		for n := range tr.sent {
			want[fmt.Sprint(tr.name, "-", n+1)] = 1
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func eachAck(t *testing.T, test func(t *testing.T, setting string)) {
	for _, ack := range []string{"disk", "memory"} {
		t.Run(ack, func(t *testing.T) {
			t.Parallel()
			test(t, fmt.Sprintf("venue.ack = %q", ack))
		})
	}
}

func TestKillingUnderLoadLosesNoAcknowledgedTradeAndRepeatsNoOrder(t *testing.T) {
	t.Parallel()
	eachAck(t, func(t *testing.T, ack string) {
		config, data, traders := venueFile(t, ack, `venue.on_restart = "keep"`), t.TempDir(), newTraders()
		s := serve(t, config, data)
		for round := range int64(6) {
			interrupt(t, s, traders, 150+37*round, s.kill)
			wantAcknowledgedTrades(t, data, traders)
			s = serve(t, config, data)
			for _, tr := range traders {
				if tr.lastAnswer != "" {
					if _, again, err := s.try(tr.last); again != tr.lastAnswer {
						t.Errorf("after a restart, %s became %s (error %v)", tr.lastAnswer, again, err)
					}
				}
			}
		}
		// Once the orders in flight are answered too, every trade has been told to its aggressor.
		told := 0
		for _, tr := range traders {
			if !tr.step(t, s) {
				t.Fatalf("no answer to %s:\n%s", tr.pending.body, s.log())
			}
			told += len(tr.trades)
		}
		s.stop(t)
		wantAcknowledgedTrades(t, data, traders)
		if replayed := len(replayedTrades(t, data)); replayed != told || told < 100 {
			t.Errorf("%d trades were acknowledged and %d replayed", told, replayed)
		}
		wantEachOrderJournaledOnce(t, data, traders)
	})
}

func TestSIGTERMUnderLoadStopsCleanly(t *testing.T) {
	t.Parallel()
	eachAck(t, func(t *testing.T, ack string) {
		data, traders := t.TempDir(), newTraders()
		s := serve(t, venueFile(t, ack), data)
		interrupt(t, s, traders, 200, func() { s.stop(t) })
		wantText(t, s.log(), "msg=stopped")
		if r := outcry(t, "journal", "verify", "--data", data); r.stderr != "" {
			t.Errorf("verify says: %s", r.stderr)
		}
		wantAcknowledgedTrades(t, data, traders)
	})
}
