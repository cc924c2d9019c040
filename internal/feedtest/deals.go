package feedtest

import "github.com/outcry/outcry/internal/msg"

// Deal has the first account show an indication, or report a trade with the second at a whole price.
func (v *Venue) Deal(form msg.Form, price int64, legs ...msg.OpenDealLeg) error {
	d := msg.OpenDeal{Form: form, Account: 1, Value: msg.Decimal{Mantissa: price}}
	if form != msg.FormIndication {
		d.OtherAccount = 2
	}
	return v.Send(func(b *msg.Commands) { *b.OpenDeal(theFlow, legs, nil) = d })
}

// Void undoes a trade in which the first account bought one leg.
func (v *Venue) Void(trade msg.TradeID, deal msg.DealID, leg msg.OpenDealLeg) error {
	facts := []msg.ReviseTrade{{Trade: trade, Contract: leg.Contract, Qty: leg.Qty, BuyAccount: 1, SellAccount: 2, Public: msg.BoolTrue}}
	return v.Send(func(b *msg.Commands) {
		*b.Revise(Self, facts, nil) = msg.Revise{ReadAt: v.Clock(), Deal: deal, Revision: msg.RevisionVoid}
	})
}
