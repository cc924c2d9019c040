package fix

import (
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// A dealFound is a deal that a client has named. Only the name is set if the ledger has no such deal.
type dealFound struct {
	dealName
	opener    msg.FirmID
	ambiguous bool // the client has used the id in several deals
	// The terms are set only for a user who has been shown them, so no refusal gives them away.
	legs  []msg.DealOpenedLeg
	price *msg.Decimal  // of the quote, or of a reported trade
	side  msg.Side      // of the quote
	named []msg.OfferID // the live quotes to which the user gave the other id asked about
}

// An idUse says what a client's own id may stand for.
type idUse uint8

const (
	useOpenDeal idUse = 1 << iota
	useTradedDeal
	useQuote
	useAcceptedQuote
)

// findDeal resolves the venue's name for a deal or a quote, or the user's own, after every request before this one.
func (c *connection) findDeal(id msg.ClientID, use idUse, quoteID msg.ClientID) dealFound {
	if c.dealt {
		c.commit()
	}
	l, user := c.Ledger, c.party.User
	l.mu.Lock()
	defer l.mu.Unlock()
	found := dealFound{dealName: parseDealName(id.String())}
	if !isDealName(id) {
		found.dealName, found.ambiguous = l.ownName(user, id, use)
	}
	d := l.deals[found.deal]
	if d == nil {
		return found
	}
	found.opener = d.opener().ToFirm
	q, desk := d.quote(found.quote), c.user.Role == msg.RoleDesk
	for i := range d.parties {
		if p := &d.parties[i]; desk || l.mayKnow(user, p) {
			if found.legs = d.legs; d.reported() {
				found.price = new(p.Value)
			} else if q.id != 0 && (i == 0 || q.firm == p.ToFirm) {
				found.price, found.side = new(q.value), q.side
			}
		}
	}
	for _, q := range d.quotes {
		if q.by == user && q.clientID == quoteID {
			found.named = append(found.named, q.id)
		}
	}
	return found
}

func (l *Ledger) ownName(user msg.UserID, id msg.ClientID, use idUse) (name dealName, ambiguous bool) {
	for number, d := range l.deals {
		dealUse := useOpenDeal
		if d.traded {
			dealUse = useTradedDeal
		}
		match := dealName{deal: number}
		if at := slices.IndexFunc(d.quotes, func(q dealQuote) bool {
			return q.by == user && (use&useQuote != 0 || use&useAcceptedQuote != 0 && q.accepted) && q.clientID == id
		}); at >= 0 {
			match.quote = d.quotes[at].id
		} else if use&dealUse == 0 || d.opener().by != user || d.opener().ClientID != id {
			continue
		}
		if name.deal != 0 {
			return dealName{}, true
		}
		name = match
	}
	return name, false
}

// opens reports whether the user's step is the opener's, and not a respondent's. The desk takes the part of the account that it names.
func (c *connection) opens(d *dealFound, account msg.AccountID) bool {
	if c.user.Role != msg.RoleDesk {
		return c.user.Firm == d.opener
	}
	a := c.Directory.Accounts.ByID(account)
	return a == nil || a.Firm == d.opener
}
