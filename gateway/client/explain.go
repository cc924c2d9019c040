package client

import (
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/refusal"
)

// Explain says which rule a request broke and by what figures, in the words that the
// other gateways use: "would use 1,100 of credit; the limit is 1,000".
func (c *Client) Explain(e *Refused) string {
	refused := msg.Refused{
		Reason: e.Reason, Wanted: msg.Amount(e.Wanted), Limit: msg.Amount(e.Limit),
		WantedFigure: msg.Figure(e.WantedFigure), LimitFigure: msg.Figure(e.LimitFigure),
	}
	contracts := c.listing.Load().contracts
	i := slices.IndexFunc(contracts, func(listed Contract) bool { return listed.ID == e.Contract })
	if i < 0 {
		return refusal.ExplainIn(&refused, nil)
	}
	in := contracts[i]
	return refusal.ExplainIn(&refused, &directory.Contract{Name: in.Symbol, TickStep: in.tick, LotStep: in.lot})
}
