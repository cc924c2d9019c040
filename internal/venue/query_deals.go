package venue

import "github.com/outcry/outcry/internal/msg"

// A DealView is an open deal as one party may see it.
type DealView struct {
	msg.DealOpened
	Legs   []msg.DealOpenedLeg
	Quotes []msg.DealNews // each live one, as Quoted or Accepted
}

// Deals returns the open deals in which a user has a part, oldest first, or just one if id is not zero.
// The operator and the desk see each as its opener does. Unlike other queries it allocates.
func (v *Venue) Deals(who msg.UserID, id msg.DealID) (views []DealView) {
	if int(who) >= len(v.users) {
		return nil
	}
	all, u := []*deal{v.deals.byID[id]}, &v.users[who]
	if id == 0 {
		all = v.openDeals()
	}
	for _, d := range all {
		switch {
		case d == nil || d.traded:
		case u.role == msg.RoleOperator || v.mayTrade(who, d.Account) || u.role == msg.RoleBroker && d.user == who:
			views = append(views, v.view(d, nil))
		case u.role == msg.RoleTrader && d.respondent(u.firm) != nil && !d.respondent(u.firm).passed:
			views = append(views, v.view(d, d.respondent(u.firm)))
		}
	}
	return views
}

func (v *Venue) view(d *deal, viewer *respondent) (view DealView) {
	view.DealOpened, view.Legs = v.opening(d, viewer)
	for i := range d.respondents {
		r := &d.respondents[i]
		for _, o := range r.offers {
			if o.id == 0 || viewer != nil && viewer != r {
				continue
			}
			quote := msg.DealNews{Deal: d.id, Quote: o.id, Value: o.value, Firm: r.firm, News: msg.NewsQuoted, Side: o.side}
			if o.id == d.accepted {
				quote.News, quote.Until = msg.NewsAccepted, d.affirmBy
			}
			view.Quotes = append(view.Quotes, quote)
		}
	}
	return view
}

// Indications returns the live indications of interest, oldest first. It allocates.
func (v *Venue) Indications() (shown []msg.Indicated) {
	for _, d := range v.openDeals() {
		if d.Form == msg.FormIndication {
			shown = append(shown, d.indication(v.clock, d.legs[0].Qty))
		}
	}
	return shown
}
