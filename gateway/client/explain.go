package client

import (
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
)

// Explain says which rule a request broke and by what figures, in the words that the
// other gateways use: "would use 1,100 of credit; the limit is 1,000".
func (c *Client) Explain(e *Refused) string {
	refusal := msg.Refused{
		Reason: e.Reason, Wanted: msg.Amount(e.Wanted), Limit: msg.Amount(e.Limit),
		WantedFigure: msg.Figure(e.WantedFigure), LimitFigure: msg.Figure(e.LimitFigure),
	}
	var terms directory.Directory
	contracts := c.listing.Load().contracts
	i := slices.IndexFunc(contracts, func(listed Contract) bool { return listed.ID == e.Contract })
	// A listing does not give these two limits.
	if i >= 0 && e.Reason != msg.ReasonMinPrice && e.Reason != msg.ReasonMaxOrderQty {
		refusal.Contract = 1
		terms.Learn(contracts[i].definedAs(refusal.Contract))
	}
	return ticket.Explain(&refusal, &terms)
}

func (c Contract) definedAs(id ContractID) msg.Message {
	var b msg.Commands
	*b.DefineContract(msg.Party{}) = msg.DefineContract{
		Contract: id, Symbol: msg.NameOf(c.Symbol), Tick: directory.DecimalOf(c.tick), Lot: directory.DecimalOf(c.lot), MinQty: c.MinQty,
	}
	return b.Run.First().Message()
}
