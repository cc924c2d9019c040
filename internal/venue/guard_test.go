package venue_test

import (
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

type productKey struct {
	account msg.AccountID
	product msg.ProductID
}

// A watch is a protection that keeps every fill and counts them all afresh each time.
type watch struct {
	limits  msg.SetProtection
	fills   []msg.Filled
	tripped bool
}

func (w *watch) breach(now msg.Time) msg.Breach {
	var qty, delta decimal.Decimal
	var fills uint32
	for i, f := range w.fills {
		if msg.Duration(now-f.Time) >= w.limits.Window && i < len(w.fills)-1 {
			continue
		}
		qty, fills = qty.Add(lots(f.Qty)), fills+1
		if f.Side == msg.SideSell {
			f.Qty = -f.Qty
		}
		delta = delta.Add(lots(f.Qty))
	}
	reaches := func(n decimal.Decimal, limit msg.Lots) bool { return limit != 0 && !n.LessThan(lots(limit)) }
	switch {
	case reaches(qty, w.limits.MaxQty) || reaches(qty, math.MaxInt64):
		return msg.BreachQty
	case w.limits.MaxFills != 0 && fills >= w.limits.MaxFills:
		return msg.BreachFills
	case reaches(delta.Abs(), w.limits.MaxDelta):
		return msg.BreachDelta
	}
	return msg.BreachNone
}

// A guard works out from commands and fills which protections have tripped and which
// accounts are killed, and holds the ledger's orders to that.
type guard struct {
	*ledger
	watches map[productKey]*watch
	due     []msg.ProtectionTripped // earned by the latest trade, and not yet reported
	killed  [flowAccounts + 1]int   // the highest rank that blocks the account

	reached   map[string]int
	trippedBy msg.OrderID // the latest order of this command to trip a resting quote
}

var ranks = [...]int{0: 3, flowTrader: 1, flowKeeper: 1, flowClearer: 2, flowOperator: 3}

// watchOf returns the watch over an order, or nil.
func (g *guard) watchOf(account msg.AccountID, contract msg.ContractID, id msg.ClientID) *watch {
	if !strings.HasPrefix(id.String(), msg.QuotePrefix) || contract > flowContracts {
		return nil
	}
	return g.watches[productKey{account, g.contracts[contract].Product}]
}

// observe takes each event before the ledger does.
func (g *guard) observe(c msg.Command, m msg.Message) {
	switch m.Template() {
	case msg.AcceptedID:
		e := m.Accepted()
		if w := g.watchOf(e.Account, e.Contract, e.ClientID); g.killed[e.Account] != 0 || w != nil && w.tripped {
			g.t.Fatalf("%s is blocked", show(m))
		}
	case msg.RefusedID:
		e := m.Refused()
		w := g.watchOf(e.Account, e.Contract, e.ClientID)
		if e.Reason == msg.ReasonKillSwitch && g.killed[e.Account] == 0 || e.Reason == msg.ReasonProtection && (w == nil || !w.tripped) {
			g.t.Fatalf("%s is not blocked", show(m))
		}
		if e.RefusedTemplate == msg.KillSwitchID && len(g.switched(c)) > 0 {
			g.t.Fatalf("%s from %+v was refused", show(c.Message()), c.From())
		}
	case msg.FilledID:
		g.count(m.Filled())
	case msg.ProtectionTrippedID:
		if len(g.due) == 0 || g.due[0] != *m.ProtectionTripped() {
			g.t.Fatalf("%s, but the recount gives %+v", show(m), g.due)
		}
		g.reached["tripped by "+g.due[0].Breach.String()]++
		g.due = g.due[1:]
	case msg.CancelledID:
		e := m.Cancelled()
		if w := g.watchOf(e.Account, e.Contract, e.ClientID); (e.Cause == msg.CauseProtection) != (w != nil && w.tripped) && e.Cause != msg.CauseHalt {
			g.t.Fatalf("%s is under %+v", show(m), w)
		}
		if (e.Cause == msg.CauseMassCancel || e.Cause == msg.CauseDisconnect) && !g.dooms(c, g.orders[orderKey{e.Account, e.ClientID}]) {
			g.t.Fatalf("%s is outside %s", show(m), show(c.Message()))
		}
	case msg.DoneID:
		g.obey(c)
	}
}

func (g *guard) count(e *msg.Filled) {
	if len(g.fills) == 0 { // a trade begins
		g.checkBlocks()
		if g.trippedBy == e.Order {
			g.reached["a sweep goes on after a trip"]++
			if g.orders[orderKey{e.Account, e.ClientID}].TIF == msg.TIFFOK {
				g.reached["a FOK order goes on after a trip"]++
			}
		}
	}
	w := g.watchOf(e.Account, e.Contract, e.ClientID)
	if w == nil || w.tripped {
		return
	}
	w.fills = append(w.fills, *e)
	if len(w.fills) > 1 && msg.Duration(e.Time-w.fills[len(w.fills)-2].Time) == w.limits.Window {
		g.reached["a fill one window after another"]++
	}
	if breach := w.breach(e.Time); breach != msg.BreachNone {
		w.tripped = true
		if e.Aggressed == msg.BoolTrue {
			g.reached["an incoming quote trips"]++
		} else if len(g.fills) > 0 { // in an auction neither side is the aggressor
			g.trippedBy = g.fills[0].Order
		}
		g.due = append(g.due, msg.ProtectionTripped{Time: e.Time, Account: e.Account, Product: w.limits.Product, Breach: breach})
	}
}

// switched returns the accounts that a kill switch should reach, or none if it should be refused.
func (g *guard) switched(c msg.Command) (accounts []msg.AccountID) {
	m, who := c.Message().KillSwitch(), c.From().User
	for id := msg.AccountID(1); id <= flowAccounts; id++ {
		if (m.Account == 0 || m.Account == id) && (who != flowClearer || g.accounts[id].ClearingFirm != 0) {
			accounts = append(accounts, id)
		}
	}
	if m.Reset == msg.BoolTrue && slices.ContainsFunc(accounts, func(id msg.AccountID) bool { return g.killed[id] > ranks[who] }) {
		g.reached["a reset is outranked"]++
		return nil
	}
	return accounts
}

// obey follows a command that has taken effect.
func (g *guard) obey(c msg.Command) {
	switch m := c.Message(); m.Template() {
	case msg.SetProtectionID:
		key := productKey{m.SetProtection().Account, m.SetProtection().Product}
		g.watches[key] = &watch{limits: *m.SetProtection(), tripped: g.watches[key] != nil && g.watches[key].tripped}
	case msg.ResetProtectionID:
		if w := g.watches[productKey{m.ResetProtection().Account, m.ResetProtection().Product}]; w != nil {
			w.fills, w.tripped = nil, false
		}
	case msg.KillSwitchID:
		accounts := g.switched(c)
		if len(accounts) == 0 {
			g.t.Fatalf("%s from %+v was allowed", show(m), c.From())
		}
		for _, id := range accounts {
			if g.killed[id] = max(g.killed[id], ranks[c.From().User]); m.KillSwitch().Reset == msg.BoolTrue {
				g.killed[id] = 0
			}
		}
	}
}

// dooms reports whether c is a mass cancel or a session's end that should take o.
func (g *guard) dooms(c msg.Command, o *liveOrder) bool {
	switch c.Message().Template() {
	case msg.CloseSessionID:
		return o.to == c.From() && (o.to.User == flowTrader || g.productOf(o.Contract).EndsWithSession == msg.BoolTrue)
	case msg.MassCancelID:
		m := c.Message().MassCancel()
		return (m.Account == 0 || m.Account == o.Account) && (m.Contract == 0 || m.Contract == o.Contract) &&
			(m.Product == 0 || m.Product == g.contracts[o.Contract].Product) && (m.Side == msg.SideNone || m.Side == o.Side)
	}
	return false
}

// checkBlocks must hold before every trade and after every command.
func (g *guard) checkBlocks() {
	if len(g.due) > 0 {
		g.t.Fatalf("%+v went unreported", g.due)
	}
	for _, o := range g.orders {
		if w := g.watchOf(o.Account, o.Contract, o.ClientID); g.killed[o.Account] != 0 || w != nil && w.tripped {
			g.t.Fatalf("%+v outlives its account's kill switch or protection", o)
		}
	}
}

// conclude checks the orders that a command has left.
func (g *guard) conclude(c msg.Command, events []msg.Event) {
	g.checkBlocks()
	g.trippedBy = 0
	obeyed := c.Message().Template() == msg.CloseSessionID || has(events, msg.DoneID)
	for _, o := range g.orders {
		if obeyed && g.dooms(c, o) || o.TIF == msg.TIFFOK && o.filled > 0 {
			g.t.Fatalf("%+v outlives %s", o, show(c.Message()))
		}
	}
}
