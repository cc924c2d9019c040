package rest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

const keptAlarms = 200

// alarms are the latest events that an operator may want to look into.
// A position that hovers at a level alerts again and again, so those are kept where they push out no others.
type alarms struct{ positions, others clippings }

func (a *alarms) take(m msg.Message) {
	switch t := m.Template(); {
	case t == msg.PositionAlertID:
		a.positions.keep(m, keptAlarms)
	case t == msg.ProtectionTrippedID,
		t == msg.NoticeID && m.Notice().Act == msg.ActHalt,
		t == msg.RevisedID && m.Revised().Revision == msg.RevisionReview:
		a.others.keep(m, keptAlarms)
	}
}

type alarmJSON struct {
	Time    msg.Time    `json:"time"`
	Kind    string      `json:"kind"`
	Account string      `json:"account,omitempty"`
	Product string      `json:"product,omitempty"`
	Trade   msg.TradeID `json:"trade,omitzero"`
	Message string      `json:"message"`
}

func (s *Server) alarmJSON(m msg.Message) alarmJSON {
	account := s.Directory.AccountName
	switch m.Template() {
	case msg.PositionAlertID:
		e := m.PositionAlert()
		p, c := s.largeJSON(venue.LargePosition{Account: e.Account, Product: e.Product, Contract: e.Contract, Net: e.Net})
		return alarmJSON{e.Time, "position", account(e.Account), p.Product, 0,
			fmt.Sprintf("%s holds %s net, which is %v from %s", p.Controller, p.Net, e.Level, c.Qty(e.Threshold))}
	case msg.ProtectionTrippedID:
		e := m.ProtectionTripped()
		return alarmJSON{e.Time, "protection", account(e.Account), s.Directory.ProductName(e.Product), 0, fmt.Sprintf("its quotes were pulled at its limit on %v", e.Breach)}
	case msg.RevisedID:
		e := m.Revised()
		return alarmJSON{e.Time, "review", account(e.Account), s.Directory.ProductName(s.Directory.Contracts.ByID(e.Contract).Product), e.Trade, e.Why.String()}
	}
	e := m.Notice()
	return alarmJSON{Time: e.Time, Kind: "halt", Product: s.Directory.ProductName(e.Product), Message: e.Why.String()}
}

type alarmListJSON struct {
	Alerts []alarmJSON `json:"alerts"`
}

func (s *Server) getAlerts(r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	list := []alarmJSON{}
	for _, m := range s.Memory.alarms.others.newestFirst() {
		list = append(list, s.alarmJSON(m))
	}
	told := map[msg.PositionAlert]bool{}
	for _, m := range s.Memory.alarms.positions.newestFirst() {
		e := m.PositionAlert()
		if about := (msg.PositionAlert{Account: e.Account, Product: e.Product, Contract: e.Contract, Level: e.Level}); !told[about] {
			told[about], list = true, append(list, s.alarmJSON(m))
		}
	}
	slices.SortStableFunc(list, func(x, y alarmJSON) int { return cmp.Compare(y.Time, x.Time) })
	reply(r.RequestCtx, alarmListJSON{list})
	return nil
}
