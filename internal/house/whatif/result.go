package whatif

import "github.com/outcry/outcry/risk/clearing"

// A Result says who meets a loss. A source that the usual case does not have is left out unless it gave something.
type Result struct {
	CustomerFunds clearing.Money `json:"customer_funds,omitzero"`
	Defaulter     clearing.Money `json:"defaulter"`
	ReserveFund   clearing.Money `json:"reserve_fund"`
	Surplus       clearing.Money `json:"surplus,omitzero"`
	Members       []share        `json:"members"`
	Uncovered     clearing.Money `json:"uncovered"`

	Recovery *recovery       `json:"recovery,omitempty"`
	Draws    []clearing.Draw `json:"draws,omitempty"`
}

type share struct {
	Name         string         `json:"name"`
	Deposits     clearing.Money `json:"deposits"`
	Assessment   clearing.Money `json:"assessment"`
	Contribution clearing.Money `json:"contribution,omitzero"`
	Haircuts     clearing.Money `json:"haircuts,omitzero"`
	Termination  clearing.Money `json:"termination,omitzero"`
}

type recovery struct {
	Covered clearing.Money  `json:"covered"` // of what was uncovered
	Returns []clearing.Draw `json:"returns"`
	Left    clearing.Money  `json:"left"`
}

// Run takes the case through the waterfall.
func (c *Case) Run() Result {
	r := Result{Members: make([]share, len(c.Members))}
	shares := map[string]*share{"": {}}
	for i, m := range c.Members {
		r.Members[i].Name, shares[m.Name] = m.Name, &r.Members[i]
	}
	r.Draws, r.Uncovered = c.Waterfall()
	for _, d := range r.Draws {
		total := r.totalOf(d.Layer, shares[d.Member])
		*total = total.Add(d.Amount)
	}
	if !c.Recovered.IsZero() {
		r.Recovery = &recovery{Covered: c.Recovered.Min(r.Uncovered)}
		owed := append([]clearing.Draw{{Layer: clearing.CreditLines, Amount: c.CreditLines}}, r.Draws...)
		r.Recovery.Returns, _, r.Recovery.Left = clearing.Recover(c.Recovered.Over(r.Uncovered), owed)
	}
	return r
}

func (r *Result) totalOf(layer clearing.Layer, s *share) *clearing.Money {
	switch layer {
	case clearing.CustomerFunds:
		return &r.CustomerFunds
	case clearing.ReserveFund:
		return &r.ReserveFund
	case clearing.Surplus:
		return &r.Surplus
	case clearing.Deposits, clearing.OtherDeposits:
		return &s.Deposits
	case clearing.Assessments, clearing.OtherAssessments:
		return &s.Assessment
	case clearing.Contributions:
		return &s.Contribution
	case clearing.Haircuts:
		return &s.Haircuts
	case clearing.Termination:
		return &s.Termination
	}
	return &r.Defaulter
}
