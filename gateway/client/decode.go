package client

import (
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A decoder holds one event of each type, so that handing one out allocates nothing.
type decoder struct {
	accepted  Accepted
	changed   Changed
	filled    Filled
	legFilled LegFilled
	cancelled Cancelled
	triggered Triggered
	refused   Refused
	done      Done
	tripped   ProtectionTripped
	alert     PositionAlert
}

func timeOf(t msg.Time) time.Time { return time.Unix(0, int64(t)).UTC() }

// deadlineOf converts a time at which something ends, where 0 is never.
func deadlineOf(t msg.Time) time.Time {
	if t == 0 {
		return time.Time{}
	}
	return timeOf(t)
}

func dateOf(d msg.Date) time.Time {
	if d == 0 {
		return time.Time{}
	}
	return time.Unix(int64(d)*daySeconds, 0).UTC()
}

func priceIf(priced msg.Bool, price book.Price) *book.Price {
	if priced == msg.BoolFalse {
		return nil
	}
	return &price
}

func reportOf(t msg.Time, r Request, order OrderID, account AccountID, contract ContractID, id *ID, side msg.Side) Report {
	return Report{timeOf(t), r, order, account, contract, *id, book.Side(side - msg.SideBuy)}
}

// decode returns nil for a message that is no Event, such as one that a later schema has added.
func (d *decoder) decode(m msg.Message) Event {
	switch m.Template() {
	case msg.AcceptedID:
		e := m.Accepted()
		d.accepted = Accepted{
			Report: reportOf(e.Time, e.Request, e.Order, e.Account, e.Contract, &e.ClientID, e.Side),
			Price:  e.Price, StopPrice: e.StopPrice, Qty: e.Qty, Display: e.Display,
			Type: book.Type(e.OrderType), TIF: e.TIF, Expires: deadlineOf(e.Expires), PostOnly: e.Flags&msg.FlagPostOnly != 0,
		}
		return &d.accepted
	case msg.ChangedID:
		e := m.Changed()
		d.changed = Changed{
			Report: reportOf(e.Time, e.Request, e.Order, e.Account, e.Contract, &e.ClientID, e.Side),
			Price:  e.Price, Open: e.Open, Filled: e.Filled, KeptPlace: e.KeptPlace != msg.BoolFalse,
		}
		return &d.changed
	case msg.FilledID:
		e := m.Filled()
		d.filled = Filled{
			Report: reportOf(e.Time, 0, e.Order, e.Account, e.Contract, &e.ClientID, e.Side),
			Trade:  e.Trade, Price: e.Price, Qty: e.Qty, Open: e.Open, Filled: e.Filled,
			Aggressed: e.Aggressed != msg.BoolFalse, CTI: e.CTI, Origin: e.Origin, Principal: e.Principal, Reports: e.Reports != msg.BoolFalse,
		}
		return &d.filled
	case msg.LegFilledID:
		e := m.LegFilled()
		d.legFilled = LegFilled{
			Report: reportOf(e.Time, 0, e.Order, e.Account, e.Contract, &e.ClientID, e.Side),
			Trade:  e.Trade, SpreadTrade: e.SpreadTrade, Price: e.Price, Qty: e.Qty, Principal: e.Principal, Reports: e.Reports != msg.BoolFalse,
		}
		return &d.legFilled
	case msg.CancelledID:
		e := m.Cancelled()
		d.cancelled = Cancelled{
			Report: reportOf(e.Time, e.Request, e.Order, e.Account, e.Contract, &e.ClientID, e.Side),
			Price:  e.Price, Qty: e.Qty, Filled: e.Filled, Cause: e.Cause,
		}
		return &d.cancelled
	case msg.TriggeredID:
		e := m.Triggered()
		d.triggered = Triggered{reportOf(e.Time, 0, e.Order, e.Account, e.Contract, &e.ClientID, e.Side)}
		return &d.triggered
	case msg.RefusedID:
		e := m.Refused()
		d.refused = Refused{
			Time: timeOf(e.Time), Request: e.Request, Account: e.Account, Contract: e.Contract, ID: e.ClientID,
			Reason: e.Reason, Wanted: Amount(e.Wanted), Limit: Amount(e.Limit),
			WantedFigure: int64(e.WantedFigure), LimitFigure: int64(e.LimitFigure),
		}
		return &d.refused
	case msg.DoneID:
		e := m.Done()
		d.done = Done{Time: timeOf(e.Time), Request: e.Request, Cancelled: int(e.Cancelled), Refused: int(e.Refused), Deal: e.Deal, Quote: e.Quote}
		return &d.done
	case msg.ProtectionTrippedID:
		e := m.ProtectionTripped()
		d.tripped = ProtectionTripped{Time: timeOf(e.Time), Account: e.Account, Product: e.Product, Breach: e.Breach}
		return &d.tripped
	case msg.PositionAlertID:
		e := m.PositionAlert()
		d.alert = PositionAlert{
			Time: timeOf(e.Time), Account: e.Account, Product: e.Product, Contract: e.Contract, Level: e.Level, Net: e.Net, Threshold: e.Threshold,
		}
		return &d.alert
	}
	return decodeDeal(m)
}
