package report

import (
	"cmp"

	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

const auditColumns = `seq, time, date, event, detail, command, request, user, session, firm, account, clearing_firm, cti, origin,
	symbol, side, type, tif, price, stop_price, qty, display, open, filled, post_only, expires,
	client_id, order, trade, original, deal, quote, other_firm, note`

// A session is one log-in of a user on a channel, named by the command that opened it. HTTP and files have none.
type session struct {
	msg.Party
	opened sequencer.Seq
}

// An entry is one row of the audit trail. What is zero is left empty, or taken from the account.
type entry struct {
	event, detail string
	command       msg.Template
	request       msg.RequestID
	by            session

	account  msg.AccountID
	firm     msg.FirmID // where there is no account
	other    msg.FirmID
	cti      msg.CTI
	origin   msg.Origin
	product  msg.ProductID // where there is no contract
	contract msg.ContractID
	legs     []msg.DealOpenedLeg // of a deal, where there is no one contract
	side     msg.Side

	terms        *msg.NewOrder // its type, time in force and options
	price        *msg.Price
	value        *msg.Decimal // a deal's price
	qty          *msg.Lots
	open, filled *msg.Lots

	clientID        msg.ClientID
	order           msg.OrderID
	trade, original msg.TradeID
	deal            msg.DealID
	quote           msg.OfferID
	note            []byte
}

type audit struct {
	*job
	clock
	orders   orders
	deals    map[msg.DealID]*openDeal
	sessions map[msg.Party]sequencer.Seq

	step    *follower.Step
	command msg.Message // out of any Call
	told    bool        // the command has a row of its own
	at      msg.Time
}

func writeAudit(j *job) error {
	j.begin(csvrow.New(auditColumns))
	a := &audit{job: j, orders: newOrders(), deals: map[msg.DealID]*openDeal{}, sessions: map[msg.Party]sequencer.Seq{}}
	return j.walk(&a.clock, a)
}

func (*audit) endDay() {}

func (a *audit) take(s *follower.Step, e msg.Event, at msg.Time) {
	if a.at = at; a.step == nil {
		a.step, a.command, a.told = s, s.Command.Message().Unwrapped(), false
	}
	switch m := e.Message(); m.Template() {
	case msg.AcceptedID, msg.ChangedID, msg.CancelledID, msg.TriggeredID, msg.FilledID, msg.LegFilledID:
		a.orderEvent(m)
	case msg.DealOpenedID, msg.DealNewsID, msg.BookedID, msg.BrokenDownID, msg.RevisedID, msg.ReviseID:
		a.dealEvent(m)
	case msg.RefusedID:
		a.refusal(m.Refused())
	case msg.RepeatedID:
		a.put(a.asked("refused", "repeated"))
	case msg.DoneID:
		a.done(m.Done())
	case msg.ProtectionTrippedID:
		t := m.ProtectionTripped()
		a.put(entry{event: "protection", detail: t.Breach.String(), account: t.Account, product: t.Product})
	case msg.SessionOpenedID:
		a.sessions[s.Command.From()] = s.Seq
		a.put(a.asked("login", ""))
	case msg.FIXRejectNoteID:
		a.put(entry{event: "refused", detail: "fix_reject", by: a.sender(), note: m.FIXRejectNote().Text.Text()})
	default:
		if m.Template() == a.command.Template() && (s.Command.From().User != 0 || m.Template() == msg.RestartID) {
			a.put(a.asked("admin", ""))
		}
	}
}

func (a *audit) endCommand(s *follower.Step) {
	if a.step, a.command, a.at = s, s.Command.Message().Unwrapped(), a.now; a.command.Template() == msg.CloseSessionID {
		a.put(a.asked("logout", ""))
		delete(a.sessions, s.Command.From())
	}
	a.orders.sweep()
	a.step = nil
}

func (a *audit) sender() session {
	from := a.step.Command.From()
	return session{from, a.sessions[from]}
}

// put writes an entry that passes the filter.
func (a *audit) put(e entry) {
	account, c := a.account(e.account), a.names.Contracts.ByID(e.contract)
	var usersFirm msg.FirmID
	if u := a.names.Users.ByID(e.by.User); u != nil {
		usersFirm = u.Firm
	}
	if !a.wantsDate(a.date) || !a.wantsAccount(account) && !a.wantsFirm(e.firm, usersFirm) || !a.concernsContract(&e, c) {
		return
	}
	row := a.row
	row.ID("seq", uint64(a.step.Seq))
	row.Time("time", a.at)
	row.Date("date", a.date)
	row.Word("event", e.event)
	row.Word("detail", e.detail)
	if e.command != 0 {
		row.Word("command", e.command.String())
	}
	row.ID("request", uint64(e.request))
	a.user("user", e.by.User)
	if row.Word("session", e.by.Channel.String()); e.by.opened != 0 {
		row.Word("session", e.by.Channel.String()+":"+whole(uint64(e.by.opened)))
	}
	a.firm("firm", cmp.Or(account.Firm, e.firm, usersFirm))
	row.Text("account", account.Name.Text())
	a.firm("clearing_firm", account.ClearingFirm)
	row.ID("cti", uint64(cmp.Or(e.cti, account.CTI)))
	row.Word("origin", optional(cmp.Or(e.origin, account.Origin)))
	row.Word("side", optional(e.side))
	row.Text("client_id", e.clientID.Text())
	row.ID("order", uint64(e.order))
	row.ID("trade", uint64(e.trade))
	row.ID("original", uint64(e.original))
	row.ID("deal", uint64(e.deal))
	row.ID("quote", uint64(e.quote))
	a.firm("other_firm", e.other)
	row.Text("note", e.note)
	a.putTerms(&e, c)
	a.emit()
}

func (a *audit) concernsContract(e *entry, c *directory.Contract) bool {
	for _, leg := range e.legs {
		if a.wantsContract(a.names.Contracts.ByID(leg.Contract)) {
			return true
		}
	}
	return a.wantsContract(c) || a.wantsProduct(e.product)
}

// putTerms leaves out prices and sizes if there is no contract, since they count its ticks and lots.
func (a *audit) putTerms(e *entry, c *directory.Contract) {
	row, o := a.row, e.terms
	if e.value != nil {
		row.Word("price", e.value.Exact().String())
	}
	if o != nil {
		row.Word("type", o.OrderType.String())
		row.Word("tif", o.TIF.String())
		row.Word("post_only", msg.BoolOf(o.Flags&msg.FlagPostOnly != 0).String())
		row.Time("expires", o.Expires)
	}
	if c == nil {
		if p := a.names.Products.ByID(e.product); p != nil {
			row.Text("symbol", p.ProductName.Text())
		}
		return
	}
	row.Text("symbol", c.Symbol.Text())
	size := func(column string, lots *msg.Lots) {
		if lots != nil {
			row.Steps(column, c.LotStep, int64(*lots))
		}
	}
	size("qty", e.qty)
	size("open", e.open)
	size("filled", e.filled)
	if e.price != nil {
		row.Steps("price", c.TickStep, int64(*e.price))
	}
	if o != nil && o.Display != 0 {
		size("display", &o.Display)
	}
	if o != nil && o.OrderType >= msg.OrderTypeStop {
		row.Steps("stop_price", c.TickStep, int64(o.StopPrice))
	}
}
