package venue_test

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

const forEver msg.Time = math.MaxInt64

// A productLaw is what the referee has been told of a product.
type productLaw struct {
	days        []msg.SetScheduleDay // nil if it is always open
	ladder      []msg.DefineProductHalt
	limits      msg.SetPositionLimits
	haltedUntil msg.Time
	haltedAfter msg.OrderID // the latest order when it last halted
	mustHalt    bool        // a trade has left the calm prices
	reviewed    bool        // this command calls for every order to fit the limits
}

// A referee holds the events to docs/rules.md and the limits of docs/risk.md.
// It sees each event before the ledger and the mirror do.
type referee struct {
	*ledger
	standings
	laws    [flowProducts + 1]productLaw
	reached map[string]int

	now, audited msg.Time
	lastEvent    msg.Time
	lastOrder    msg.OrderID
	auctions     [flowContracts + 1]*msg.Traded // since the contract last collected orders
	confined     [flowContracts + 1]bool        // the band has moved other than by a trade
	bounds       map[msg.OrderID]msg.Price      // of this command's market orders
	crosses      []cross
}

// A cross lasts until its hidden side enters or ends.
type cross struct {
	hidden, shown msg.OrderID
	entersAt      msg.Time
	abandoned     bool
}

// begin learns what a command sets, since it is repeated only after its effects.
func (r *referee) begin(c msg.Command, events []msg.Event) {
	m := c.Message()
	r.now, r.bounds = max(r.now, c.Time()), map[msg.OrderID]msg.Price{}
	if m.Template() == msg.NewCrossID && has(events, msg.AcceptedID) {
		r.beginCross(events)
	}
	if !has(events, m.Template()) {
		return
	}
	switch r.learnStanding(m); m.Template() {
	case msg.DefineProductID:
		r.laws[m.DefineProduct().Product].ladder = slices.Clone(m.DefineProductHalts())
	case msg.SetScheduleID:
		law := &r.laws[m.SetSchedule().Product]
		if law.days = nil; m.SetSchedule().AlwaysOpen == msg.BoolFalse {
			law.days = slices.Clone(m.SetScheduleDays())
		}
	case msg.SetHaltID:
		e := m.SetHalt()
		law := &r.laws[e.Product]
		if law.haltedUntil = r.now + msg.Time(e.Pause); e.Pause == 0 && e.Resume == msg.BoolFalse {
			law.haltedUntil = forEver
		}
		if e.Resume == msg.BoolFalse {
			law.haltedAfter = r.lastOrder
		}
	}
}

func (r *referee) beginCross(events []msg.Event) {
	if len(events) < 3 || !has(events[:1], msg.AcceptedID) || !has(events[1:2], msg.AcceptedID) || !has(events, msg.DoneID) {
		r.t.Fatalf("only one side of a cross was accepted: %s", show(events[0].Message()))
	}
	hidden, shown := events[0].Message().Accepted(), events[1].Message().Accepted()
	if r.accounts[hidden.Account].Owner == r.accounts[shown.Account].Owner || r.public.states[shown.Contract].State != msg.StateOpen {
		r.t.Fatalf("%+v and %+v may not cross", hidden, shown)
	}
	r.crosses = append(r.crosses, cross{hidden: hidden.Order, shown: shown.Order, entersAt: r.now + msg.Time(r.productOf(shown.Contract).CrossExposure)})
}

func (r *referee) lawOf(id msg.ContractID) *productLaw { return &r.laws[r.contracts[id].Product] }

func (r *referee) expiry(id msg.ContractID) msg.Time {
	switch c := &r.contracts[id]; {
	case c.Disabled == msg.BoolTrue:
		return 0
	case c.Near != 0:
		return min(r.expiry(c.Near), r.expiry(c.Far))
	default:
		return cmp.Or(c.Expires, forEver)
	}
}

// stateAt gives Open for a work-up too.
func (r *referee) stateAt(id msg.ContractID, at msg.Time) msg.State {
	law := r.lawOf(id)
	today := slices.IndexFunc(law.days, func(d msg.SetScheduleDay) bool { return d.PreOpenAt <= at && at < d.ClosesAt })
	switch {
	case r.expiry(id) <= at:
		return msg.StateExpired
	case law.days != nil && today < 0:
		return msg.StateClosed
	case at < law.haltedUntil:
		return msg.StateHalted
	case law.days != nil && at < law.days[today].OpensAt:
		return msg.StatePreOpen
	}
	return msg.StateOpen
}

func (r *referee) checkTime(m msg.Message) {
	if t := m.Template(); t < msg.AcceptedID || t == msg.AccountListedID || t == msg.ContractListedID {
		return
	} else if t == msg.ReferenceRateID && m.ReferenceRate().Time <= r.now { // a new day repeats it with the time at which it was fed
		return
	}
	at := msg.Time(binary.LittleEndian.Uint64(m[msg.HeaderBytes:])) // every other event begins with its time
	if at < r.lastEvent || at > r.now {
		r.t.Fatalf("%s is not between %d and %d", show(m), r.lastEvent, r.now)
	}
	r.lastEvent = at
}

func (r *referee) observe(command, m msg.Message) {
	switch r.checkTime(m); m.Template() {
	case msg.AcceptedID:
		o := &liveOrder{Accepted: *m.Accepted()}
		r.lastOrder = o.Order
		if r.checkEntry(o); o.OrderType < msg.OrderTypeStop {
			r.checkPrice(o, o.Price)
		}
	case msg.ChangedID:
		r.change(m.Changed())
	case msg.TriggeredID:
		o := r.orders[orderKey{m.Triggered().Account, m.Triggered().ClientID}]
		r.checkPrice(o, o.Price)
		r.endCross(o.Order, true)
		r.reached[fmt.Sprint("an order is triggered in ", r.public.states[o.Contract].State)]++
	case msg.CancelledID:
		r.cancel(m.Cancelled())
	case msg.FilledID:
		e := m.Filled()
		if bound, ok := r.bounds[e.Order]; ok && !takes(e.Side, bound, e.Price) {
			r.t.Fatalf("%s passes its bound, %d", show(m), bound)
		}
	case msg.RefusedID:
		if command.Template() == msg.NewOrderID {
			r.checkRefusal(command.NewOrder(), m.Refused())
		}
	case msg.TradedID:
		r.checkTrade(m.Traded())
	case msg.TradingStateID:
		r.changeState(m.TradingState())
	case msg.ContractPricesID:
		e, was := m.ContractPrices(), &r.public.prices[m.ContractPrices().Contract]
		r.confined[e.Contract] = r.confined[e.Contract] || e.Reference != was.Reference || e.Band != was.Band || e.BandRelative != was.BandRelative
	}
}

func (r *referee) checkEntry(o *liveOrder) {
	state, rules := &r.public.states[o.Contract], r.productOf(o.Contract)
	plain := o.OrderType == msg.OrderTypeLimit && o.TIF != msg.TIFIOC && o.TIF != msg.TIFFOK && o.Flags == 0
	switch {
	case state.Collecting == msg.BoolTrue && !plain && o.OrderType < msg.OrderTypeStop,
		state.Collecting == msg.BoolFalse && r.stateAt(o.Contract, o.Time) != msg.StateOpen,
		o.TIF == msg.TIFGTC && rules.RefusesGTC == msg.BoolTrue,
		o.TIF == msg.TIFGTD && (rules.RefusesGTD == msg.BoolTrue || o.Expires <= o.Time),
		rules.Currency != msg.Currency{} && r.limits[o.Account].Credit == msg.CreditLimited && r.rates[rules.Currency].Expires <= o.Time:
		r.t.Fatalf("%+v was accepted in %+v under %+v", o, state, rules)
	}
	if why := r.objections(o.Account, o.Contract, o.Side, o.Qty, true); len(why) > 0 {
		r.t.Fatalf("%+v was accepted in spite of %v", o, why)
	}
}

func (r *referee) change(e *msg.Changed) {
	o := r.orders[orderKey{e.Account, e.ClientID}]
	if slices.ContainsFunc(r.crosses, func(c cross) bool { return c.hidden == e.Order || c.shown == e.Order }) {
		r.t.Fatalf("%+v changes a cross during its exposure", e)
	}
	if e.Price != o.Price || e.Open > o.Qty {
		r.checkPrice(o, e.Price)
	}
	if e.Open > o.Qty {
		if why := r.objections(o.Account, o.Contract, o.Side, e.Open-o.Qty, false); len(why) > 0 {
			r.t.Fatalf("%+v was allowed in spite of %v", e, why)
		}
	}
	if r.inWorkUp(o) || r.public.states[o.Contract].Collecting == msg.BoolTrue {
		r.reached[fmt.Sprint("a hidden order is changed, keeping its place: ", e.KeptPlace)]++
	}
}

func (r *referee) cancel(e *msg.Cancelled) {
	o := r.orders[orderKey{e.Account, e.ClientID}]
	if e.Cause == msg.CauseExpired && e.Time != o.Expires {
		r.t.Fatalf("%+v does not end %+v on time", e, o)
	}
	if r.inWorkUp(o) {
		r.reached[fmt.Sprint("a session order is cancelled ", e.Cause)]++
	}
	if at := slices.IndexFunc(r.crosses, func(c cross) bool { return c.shown == e.Order }); at >= 0 {
		r.crosses[at].abandoned = true
	}
	r.endCross(e.Order, false)
}

func (r *referee) endCross(hidden msg.OrderID, enters bool) {
	at := slices.IndexFunc(r.crosses, func(c cross) bool { return c.hidden == hidden })
	if at < 0 {
		return
	}
	if c := r.crosses[at]; enters && (c.abandoned || c.entersAt != r.lastEvent) {
		r.t.Fatalf("%+v enters at %d", c, r.lastEvent)
	}
	r.crosses = slices.Delete(r.crosses, at, at+1)
}

func (r *referee) changeState(e *msg.TradingState) {
	law, was := r.lawOf(e.Contract), &r.public.states[e.Contract]
	if e.State == msg.StateHalted && law.mustHalt {
		if !slices.ContainsFunc(law.ladder, func(step msg.DefineProductHalt) bool { return e.Until == e.Time+msg.Time(step.Pause) }) {
			r.t.Fatalf("%+v is no step of %+v", e, law.ladder)
		}
		law.mustHalt, law.haltedUntil, law.haltedAfter = false, e.Until, r.lastOrder
	}
	if e.Collecting == msg.BoolTrue {
		r.auctions[e.Contract] = nil
	}
	if e.State == was.State {
		return
	}
	r.reached[fmt.Sprint(was.State, " then ", e.State)]++
	law.reviewed = law.reviewed || e.State == msg.StateExpired || was.State == msg.StateExpired
	for _, o := range r.orders {
		if o.Contract == e.Contract && (e.State == msg.StateExpired || e.State == msg.StateClosed && !goodTill(o)) {
			r.t.Fatalf("%+v is still live at %+v", o, e)
		}
	}
}

func goodTill(o *liveOrder) bool { return o.TIF == msg.TIFGTC || o.TIF == msg.TIFGTD }

// audit checks what a command has left.
func (r *referee) audit(v *rig) {
	for id := msg.ContractID(1); id <= flowContracts && r.contracts[id].Contract != 0; id++ {
		got, want := &r.public.states[id], r.stateAt(id, r.now)
		collects := want == msg.StatePreOpen || want == msg.StateHalted && r.productOf(id).ReopenAuction == msg.BoolTrue
		if got.State != want && (want != msg.StateOpen || !inWorkUp(got)) || got.Collecting != msg.BoolOf(collects) ||
			got.Until != 0 && got.Until <= r.now || r.lawOf(id).mustHalt {
			r.t.Fatalf("at %d the state is %+v, want %v under %+v", r.now, got, want, r.lawOf(id))
		}
	}
	for _, o := range r.orders {
		r.auditOrder(o)
	}
	for _, c := range r.crosses {
		if c.abandoned || c.entersAt <= r.now {
			r.t.Fatalf("%+v is still exposed at %d", c, r.now)
		}
	}
	r.auditStandings(v)
	r.audited = r.now
}

func (r *referee) auditOrder(o *liveOrder) {
	state, law := &r.public.states[o.Contract], r.lawOf(o.Contract)
	closed := slices.ContainsFunc(law.days, func(d msg.SetScheduleDay) bool { return max(o.Time, r.audited) < d.ClosesAt && d.ClosesAt <= r.now })
	priced := !o.waiting || o.OrderType == msg.OrderTypeLimit
	switch {
	case o.Expires != 0 && o.Expires <= r.now, state.State == msg.StateExpired, !goodTill(o) && (closed || state.State == msg.StateClosed),
		!o.waiting && (!o.limited() || o.TIF == msg.TIFIOC || o.TIF == msg.TIFFOK),
		o.Order <= law.haltedAfter:
		r.t.Fatalf("%+v is still live at %d, in %+v", o, r.now, state)
	case priced && !r.withinDailyLimit(o.Contract, o.Price),
		priced && r.confined[o.Contract] && r.stateAt(o.Contract, r.now) == msg.StateOpen && !takes(o.Side, r.bandEdge(o.Contract, o.Side), o.Price):
		r.t.Fatalf("%+v is still live under %+v", o, r.public.prices[o.Contract])
	}
}
