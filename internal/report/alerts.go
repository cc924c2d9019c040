package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
)

const alertColumns = "time, date, alert, owner, firm, account, symbol, side, qty, measure, client_id, order, trade, detail"

// Thresholds say what surveillance flags.
type Thresholds struct {
	Soon  time.Duration // after a fill, within which a cancellation is flagged
	Large uint32        // times the size filled, from which it is
	Ratio uint32        // orders and changes to one fill
	Share uint32        // percent of a settlement window's volume, above which an owner dominates it
}

// An alert is one row. What is zero is left empty.
type alert struct {
	name     string
	at       msg.Time
	account  msg.AccountID
	contract msg.ContractID
	side     msg.Side
	qty      string
	measure  string // that passed the threshold
	clientID msg.ClientID
	order    msg.OrderID
	trade    msg.TradeID
	detail   string
}

// An owner is a beneficial owner, or an account that has none.
type owner struct {
	id      msg.OwnerID
	account msg.AccountID
}

type activity struct {
	orders, fills uint64
	last          msg.Time
}

type surveillance struct {
	*job
	clock
	orders   orders
	newest   msg.OrderID
	fills    map[fillKey]recentFills // today's, as are activities
	activity map[holding]activity
	windows  map[msg.ProductID]*window
	due      msg.Time // the first end of a window that has trades, or 0
	filled   [2]msg.AccountID
}

func writeAlerts(j *job) error {
	j.begin(csvrow.New(alertColumns))
	s := &surveillance{job: j, orders: newOrders(), fills: map[fillKey]recentFills{}, activity: map[holding]activity{}, windows: map[msg.ProductID]*window{}}
	err := j.walk(&s.clock, s)
	if err == nil {
		s.endWindows(math.MaxInt64) // one that is still on is judged as it stands
	}
	return err
}

func (s *surveillance) take(step *follower.Step, e msg.Event, at msg.Time) {
	switch m := e.Message(); m.Template() {
	case msg.AcceptedID:
		o := s.orders.accept(m.Accepted())
		s.newest = o.id
		s.count(o, at, activity{orders: 1})
	case msg.ChangedID:
		c := m.Changed()
		o, was := s.orders.resize(orderKey{c.Account, c.ClientID}, c.Open)
		s.count(o, at, activity{orders: 1})
		s.pulled(o, was-c.Open, at)
	case msg.CancelledID:
		s.cancelled(step.Command.Message().Unwrapped(), m.Cancelled())
	case msg.FilledID:
		f := m.Filled()
		o, _ := s.orders.resize(orderKey{f.Account, f.ClientID}, f.Open)
		s.count(o, at, activity{fills: 1})
		s.noteFill(f)
		s.filled[f.Side-msg.SideBuy] = f.Account
	case msg.TradedID:
		s.countInWindow(m.Traded())
	case msg.RevisedID:
		s.takeOutOfWindow(m.Revised())
	case msg.SetScheduleID:
		s.schedule(m.SetSchedule().Product, m.SetScheduleDays())
	case msg.RefusedID:
		if r := m.Refused(); r.Reason == msg.ReasonSameOwner {
			s.raise(s.date, alert{
				name: "wash_trade_prevented", at: at, account: r.Account, contract: r.Contract, clientID: r.ClientID,
				detail: fmt.Sprintf("%v was refused: both sides have one owner", r.RefusedTemplate),
			})
		}
	}
}

func (s *surveillance) endCommand(*follower.Step) {
	s.orders.sweep()
	s.endWindows(s.now)
}

func (s *surveillance) cancelled(command msg.Message, c *msg.Cancelled) {
	o, _ := s.orders.resize(orderKey{c.Account, c.ClientID}, 0)
	switch c.Cause {
	case msg.CauseRequested, msg.CauseMassCancel:
		s.pulled(o, c.Qty, c.Time)
	case msg.CauseRequoted:
		s.pulled(o, c.Qty-requoted(command, c), c.Time)
	case msg.CauseSelfTrade:
		a := s.about("wash_trade_prevented", o, c.Qty, c.Time)
		a.detail = "cancelled on meeting an order of its own owner"
		s.raise(s.date, a)
	}
}

func (s *surveillance) about(name string, o *order, qty msg.Lots, at msg.Time) alert {
	size := s.names.Contracts.ByID(o.Contract).Qty(qty)
	return alert{name: name, at: at, account: o.Account, contract: o.Contract, side: o.Side, qty: size, clientID: o.ClientID, order: o.id}
}

// ownerOf is zero for the rows of an order flow that name no account, which are nobody's in particular.
func (s *surveillance) ownerOf(id msg.AccountID) owner {
	switch a := s.account(id); {
	case a.Owner != 0:
		return owner{id: a.Owner}
	case a.Name[0] != 0:
		return owner{account: id}
	}
	return owner{}
}

func (s *surveillance) count(o *order, at msg.Time, more activity) {
	h := holding{o.Account, o.Contract}
	was := s.activity[h]
	s.activity[h] = activity{was.orders + more.orders, was.fills + more.fills, at}
}

func (s *surveillance) endDay() {
	for _, h := range slices.SortedFunc(maps.Keys(s.activity), holding.compare) {
		a := s.activity[h]
		if ratio := a.orders / max(a.fills, 1); ratio >= uint64(s.Thresholds.Ratio) && s.ownerOf(h.account) != (owner{}) {
			s.raise(s.date, alert{
				name: "order_to_trade_ratio", at: a.last, account: h.account, contract: h.contract, measure: whole(ratio),
				detail: fmt.Sprintf("orders and changes: %d; fills: %d", a.orders, a.fills),
			})
		}
	}
	clear(s.activity)
	maps.DeleteFunc(s.fills, func(_ fillKey, f recentFills) bool { return time.Duration(s.now-f.last) > s.Thresholds.Soon })
}

func (s *surveillance) raise(date msg.Date, a alert) {
	account, c := s.account(a.account), s.names.Contracts.ByID(a.contract)
	if !s.wantsDate(date) || !s.wantsAccount(account) || !s.wantsContract(c) {
		return
	}
	row := s.row
	row.Time("time", a.at)
	row.Date("date", date)
	row.Word("alert", a.name)
	row.Text("owner", new(cmp.Or(account.OwnerName, account.Name)).Text())
	s.firm("firm", account.Firm)
	row.Text("account", account.Name.Text())
	if c != nil {
		row.Text("symbol", c.Symbol.Text())
	}
	row.Word("side", optional(a.side))
	row.Word("qty", a.qty)
	row.Word("measure", a.measure)
	row.Text("client_id", a.clientID.Text())
	row.ID("order", uint64(a.order))
	row.ID("trade", uint64(a.trade))
	row.Text("detail", []byte(a.detail))
	s.emit()
}
