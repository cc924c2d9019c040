package rest

import (
	"cmp"
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

// A proposal is a new deal, still in names and decimals.
type proposal struct {
	msg.OpenDeal
	account, otherAccount string
	legs                  []proposedLeg
	to                    []string
	life                  time.Duration
}

type proposedLeg struct {
	msg.OpenDealLeg
	symbol     string
	qty, price *unit.Number
}

func (l *proposedLeg) setters() []setter {
	return []setter{
		{"symbol", into(&l.symbol, parseWord)},
		{"side", into(&l.Side, parseSide)},
		{"qty", into(&l.qty, parseNumber)},
		{"price", into(&l.price, parseNumber)},
	}
}

func (l *proposedLeg) parse(given patch) *problem {
	p := given.read(append(l.setters(),
		setter{"start_date", into(&l.StartDate, parseDay)}, setter{"end_date", into(&l.EndDate, parseDay)}, setter{"terms", nameInto(&l.Terms)},
	), "symbol", "side", "qty")
	if p == nil && l.EndDate != 0 && l.EndDate < l.StartDate {
		return malformed("end_date is before start_date")
	}
	return p
}

// parse reads the fields of every deal with legs, and more. It returns the request's content.
func (d *proposal) parse(r *request, more []setter, needed ...string) (fields, *problem) {
	given, p := r.patch("legs")
	if p != nil {
		return nil, p
	}
	content := given.fields()
	legs, _ := given["legs"].([]patch)
	if p := given.read(append([]setter{
		{"account", into(&d.account, parseWord)},
		{"id", into(&d.ClientID, parseClientID)},
		{"legs", func(any) error { return nil }},
		{"to", into(&d.to, parseWords)},
		{"exemption", choiceInto(&d.Exemption, msg.ExemptionNone,
			msg.ExemptionNone, msg.ExemptionNewBond, msg.ExemptionFuture, msg.ExemptionUnclearedSwap, msg.ExemptionNonSwap, msg.ExemptionSecurityBasedSwap)},
	}, more...), append(needed, "legs")...); p != nil {
		return nil, p
	}
	d.legs = make([]proposedLeg, len(legs))
	for i := range legs {
		if p := d.legs[i].parse(legs[i]); p != nil {
			return nil, malformed("legs[%d]: %s", i, p.Message)
		}
	}
	if len(legs) == 1 && d.legs[0].price != nil {
		return nil, malformed("legs[0]: a lone leg trades at the deal's price, and has none of its own")
	}
	return content, nil
}

func (s *Server) postRequest(r *request) *problem {
	const unset = msg.FormIndication
	d := proposal{OpenDeal: msg.OpenDeal{Form: unset}}
	content, p := d.parse(r, []setter{
		{"form", choiceInto(&d.Form, unset, msg.FormCore, msg.FormPortfolio, msg.FormFirm)},
		{"two_way", flagInto(&d.TwoWay, false)},
		{"anonymous", flagInto(&d.Anonymous, false)},
		{"block", flagInto(&d.Block, false)},
		{"ends_at", into(&d.EndsAt, parseMoment)},
		{"ends_in", into(&d.life, parseLife)},
		{"indication", into(&d.Indication, parseSerial[msg.DealID])},
	})
	switch firmOnly := d.Anonymous != msg.BoolFalse || d.EndsAt != 0 || d.life != 0; {
	case p != nil:
		return p
	case d.EndsAt != 0 && d.life != 0:
		return malformed("ends_at and ends_in are both given; keep one")
	case firmOnly && d.Form != unset && d.Form != msg.FormFirm:
		return malformed("anonymous, ends_at and ends_in are only for the form firm, not %v", d.Form)
	case firmOnly:
		d.Form = msg.FormFirm
	case d.Form == unset && len(d.legs) > msg.MaxCoreLegs:
		d.Form = msg.FormPortfolio
	case d.Form == unset:
		d.Form = msg.FormCore
	}
	if d.life != 0 {
		d.EndsAt = msg.Now() + msg.Time(d.life)
	}
	return s.open(r, &d, content)
}

// reportOf returns the handler that reports a block or an arranged trade.
func reportOf(form msg.Form) func(*Server, *request) *problem {
	return func(s *Server, r *request) *problem {
		d := proposal{OpenDeal: msg.OpenDeal{Form: form}}
		content, p := d.parse(r, []setter{
			{"price", into(&d.Value, parseValue)},
			{"agreed_at", into(&d.AgreedAt, parseMoment)},
			{"other_account", into(&d.otherAccount, parseWord)},
		}, "price")
		switch {
		case p != nil:
			return p
		case d.otherAccount == "" && len(d.to) != 1 || d.otherAccount != "" && len(d.to) != 0:
			return malformed("give either to, the one firm that is to affirm, or other_account to enter both sides")
		}
		return s.open(r, &d, content)
	}
}

func (s *Server) postIndication(r *request) *problem {
	given, p := r.patch()
	if p != nil {
		return p
	}
	content := given.fields()
	d := proposal{OpenDeal: msg.OpenDeal{Form: msg.FormIndication}, legs: make([]proposedLeg, 1)}
	setters := append(d.legs[0].setters(), setter{"account", into(&d.account, parseWord)}, setter{"id", into(&d.ClientID, parseClientID)})
	if p := given.read(setters, "symbol", "side", "qty"); p != nil {
		return p
	}
	return s.open(r, &d, content)
}

// A fault is why a proposal cannot be put to the venue.
type fault struct {
	reason   msg.Reason
	contract msg.ContractID
	text     string
}

// resolve turns a proposal's names and decimals, but for its own account, into the venue's terms.
func (s *Server) resolve(d *proposal) (legs []msg.OpenDealLeg, firms []msg.OpenDealFirm, _ *fault) {
	switch d.OtherAccount = s.accountID(d.otherAccount); {
	case len(d.legs) > msg.MaxLegs: // more might not fit a frame
		return nil, nil, &fault{msg.ReasonBadLegs, 0, fmt.Sprintf("the deal has %d legs; the limit is %d", len(d.legs), msg.MaxLegs)}
	case len(d.to) > msg.MaxRespondents:
		return nil, nil, &fault{msg.ReasonTooManyRespondents, 0, msg.ReasonTooManyRespondents.Meaning()}
	case d.otherAccount != "" && d.OtherAccount == 0:
		return nil, nil, &fault{msg.ReasonUnknownAccount, 0, "other_account: " + unknownName{"account", d.otherAccount}.Error()}
	}
	for i := range d.legs {
		l, f := s.resolveLeg(&d.legs[i])
		if f != nil {
			if d.Form != msg.FormIndication {
				f.text = fmt.Sprintf("legs[%d]: %s", i, f.text)
			}
			return nil, nil, f
		}
		legs = append(legs, l)
	}
	for _, name := range d.to {
		firm := s.Directory.Firms.ByName(name)
		if firm == nil {
			return nil, nil, &fault{msg.ReasonUnknownFirm, 0, "to: " + unknownName{"firm", name}.Error()}
		}
		firms = append(firms, msg.OpenDealFirm{Firm: firm.Firm})
	}
	return legs, firms, nil
}

func (s *Server) resolveLeg(given *proposedLeg) (msg.OpenDealLeg, *fault) {
	l, c := given.OpenDealLeg, s.Directory.Listed(given.symbol)
	if c == nil {
		return l, &fault{msg.ReasonUnknownSymbol, 0, unknownName{"contract", given.symbol}.Error()}
	}
	var offLot, offTick *ticket.StepError
	l.Contract, l.Priced = c.Contract, msg.BoolOf(given.price != nil)
	if l.Qty, offLot = ticket.LotsOf(c, "qty", *given.qty); given.price != nil {
		l.Price, offTick = ticket.TicksOf(c, "price", *given.price)
	}
	if off := cmp.Or(offLot, offTick); off != nil {
		return l, &fault{off.Reason, c.Contract, off.Error()}
	}
	return l, nil
}

type openedDealJSON struct {
	dealHeadJSON
	Status string       `json:"status" enum:"open traded"`
	Fills  []bookedJSON `json:"fills,omitempty"`
}

func (s *Server) open(r *request, d *proposal, content fields) *problem {
	legs, firms, f := s.resolve(d)
	a, p := s.write(r, func(b *msg.Commands) *problem {
		account, p := s.accountNamed(r.user, d.account)
		if p != nil {
			return p
		}
		if account != nil {
			d.Account = account.Account
		}
		if f == nil {
			*b.OpenDeal(r.party(), legs, firms) = d.OpenDeal
		} else {
			refusal := r.refuse(b, msg.OpenDealID, d.Account, f.reason)
			refusal.Contract, refusal.ClientID = f.contract, d.ClientID
		}
		return nil
	}, content)
	if p != nil {
		if f != nil && p.Reason == f.reason.String() && a.refusal.Account != 0 {
			p.Message = f.text
		}
		return p
	}
	opened := &a.deal.opened
	body := openedDealJSON{dealHeadJSON: s.dealHeadJSON(opened), Status: "open"}
	if len(a.deal.booked) > 0 { // the sender acted for both sides
		body.Status, body.Until, body.Fills = msg.NewsTraded.String(), 0, s.fillsOf(a.deal, func(*msg.Booked) bool { return true })
	}
	reply(r.RequestCtx, body)
	return nil
}
