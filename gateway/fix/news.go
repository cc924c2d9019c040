package fix

import (
	"cmp"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// notice gives an operator's act to every session that is logged on.
func (l *Ledger) notice(e *msg.Notice) {
	b := l.news(e.Time, e.Act.String(), e.Product, e.Contract, e.Why.String())
	for _, s := range l.sessions {
		if s.online {
			l.post(s, formBody, typeNews, e.Time, *b)
		}
	}
}

// alert tells an account's drop copies that its controller's position has reached a level.
func (l *Ledger) alert(e *msg.PositionAlert) {
	copiers := l.copiersOf(e.Account)
	if len(copiers) == 0 {
		return
	}
	var where string
	c := l.names.Contracts.ByID(e.Contract)
	if c != nil {
		where = c.Name
	} else {
		where, c = "all maturities of "+l.names.ProductName(e.Product), l.names.SampleOf(e.Product)
	}
	b := l.news(e.Time, e.Level.String(), e.Product, e.Contract, fmt.Sprintf("a fill of %v took its controller's position in %s to %s; the level is %s",
		l.names.Accounts.ByID(e.Account).Name, where, c.Qty(e.Net), c.Qty(e.Threshold)))
	for _, copier := range copiers {
		l.post(copier, formBody, typeNews, e.Time, *b)
	}
}

// news drafts a News. The product and the contract may be 0.
func (l *Ledger) news(at msg.Time, headline string, product msg.ProductID, contract msg.ContractID, text string) *body {
	b := l.draft()
	b.time(tagOrigTime, at)
	b.text(tagHeadline, headline)
	if c := l.names.Contracts.ByID(contract); c != nil {
		b.count(tagNoRelatedSym, 1)
		b.text(tagSymbol, c.Name)
	}
	if name := l.names.ProductName(product); name != "" {
		b.count(tagNoUnderlyings, 1)
		b.text(tagUnderlyingSymbol, name)
	}
	b.count(tagNoLinesOfText, 1)
	b.text(tagText, cmp.Or(text, headline)) // the standard requires a line
	return b
}
