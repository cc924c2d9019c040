package house

import "github.com/outcry/outcry/internal/msg"

// A trade that is cleared elsewhere is submitted as it is made. Each side's clearing firm accepts it
// here, or rejects it by a revision at the venue, which voids it.

func (t *trade) accepted() bool { return t.Parties[buyer].Accepted && t.Parties[seller].Accepted }

func (t *trade) submission() string {
	if t.accepted() {
		return "accepted"
	}
	return "submitted"
}

func (h *House) accept(a *args) result {
	t := a.trade()
	switch {
	case a.refused():
		return nil
	case h.Contracts[t.Contract].Settles != msg.SettlesElsewhere:
		return a.refuse("not_submitted", "trade %v is not one that is cleared elsewhere, and needs no acceptance", t.Number)
	case t.undone():
		return a.refuse("undone", "trade %v no longer stands: %v", t.Number, t.Revision)
	}
	for s := range t.Parties {
		p := &t.Parties[s]
		p.Accepted = p.Accepted || a.by.keeps(p.Holder.ledger())
	}
	h.Fresh = append(h.Fresh, t.Number)
	return listed("trades", h.recordsFor(a.by, t))
}
