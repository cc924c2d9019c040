package venue_test

import (
	"iter"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

var (
	itself = msg.Party{}
	one    = msg.Decimal{Mantissa: 1}
	sides  = [...]msg.Side{msg.SideBuy, msg.SideSell}
)

// A rig is a venue with a buffer of commands to send it.
type rig struct {
	*venue.Venue
	t    testing.TB
	next msg.Commands
}

// newRig returns a rig that the caller must close.
func newRig(t testing.TB, seed uint64) *rig {
	v, err := venue.New(seed)
	if err != nil {
		t.Fatal(err)
	}
	v.Out.Refill = func(need int) {
		v.Out.Space = append(v.Out.Space, make([]byte, need+len(v.Out.Space))...)
	}
	return &rig{Venue: v, t: t}
}

func (r *rig) close() {
	if err := r.Close(); err != nil {
		r.t.Error(err)
	}
}

// apply runs commands and returns their events, which last until the next call.
func (r *rig) apply(run msg.CommandRun) []msg.Event { return r.applyEach(run.All()) }

func (r *rig) applyOne(c msg.Command) []msg.Event {
	return r.applyEach(slices.Values([]msg.Command{c}))
}

func (r *rig) applyEach(commands iter.Seq[msg.Command]) []msg.Event {
	r.Out.Used = 0
	for c := range commands {
		if err := r.Apply(c); err != nil {
			r.t.Fatal(err)
		}
	}
	return slices.Collect(msg.EventRun(r.Out.Space[:r.Out.Used]).All())
}

// send applies and empties next.
func (r *rig) send() []msg.Event {
	defer r.next.Reset()
	return r.apply(r.next.Run)
}

// ticked yields the commands of next for the caller to apply, with a tick at each instant when timers fall
// due between them. None comes before a restart, which stands for a time when nobody was there to send it.
func (r *rig) ticked(yield func(msg.Command) bool) {
	defer r.next.Reset()
	for c := range r.next.Run.All() {
		for r.Due() <= c.Time() && c.Message().Template() != msg.RestartID {
			ticks := msg.Commands{Time: r.Due()}
			ticks.Tick(msg.Party{Channel: msg.ChannelFlow}) // the venue's own would be repeated
			if !yield(ticks.Run.First()) {
				return
			}
			if r.Due() <= ticks.Time {
				r.t.Fatalf("a timer is still due at %d after a tick at %d", r.Due(), ticks.Time)
			}
		}
		if !yield(c) {
			return
		}
	}
}

func (r *rig) depth(id msg.ContractID, side msg.Side) []venue.Level {
	return r.Depth(make([]venue.Level, 0, 64), id, side)
}

func (r *rig) account(id msg.AccountID) (risk.Credit, []venue.Holding) {
	return r.Account(make([]venue.Holding, 0, 8), id)
}

func amountOf(d decimal.Decimal) msg.Amount {
	a, _ := risk.AmountOf(d)
	return msg.Amount(a)
}
