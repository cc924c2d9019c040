package clearing

import (
	"maps"
	"slices"
)

// A source is a Draw that could be made: up to its Amount, pro rata to its weight.
type source struct {
	Draw
	weight Money
}

func whole(d Draw) source { return source{d, d.Amount} }

// take draws up to an amount from sources, which keep the rest.
func take(amount Money, sources []*source) (draws []Draw, taken Money) {
	weights, caps := make([]Money, len(sources)), make([]Money, len(sources))
	for i, s := range sources {
		weights[i], caps[i] = s.weight, s.Amount
	}
	for i, share := range cappedShares(amount, weights, caps) {
		if s := sources[i]; !share.IsZero() {
			d := s.Draw
			d.Amount, s.Amount, taken = share, s.Amount.Sub(share), taken.Add(share)
			draws = append(draws, d)
		}
	}
	return draws, taken
}

// A fall is a waterfall under way.
type fall struct {
	tranches []string
	left     []Money // of the loss in each
	draws    []Draw
}

// pool meets the tranches' losses together, and so pro rata.
func (f *fall) pool(sources ...*source) {
	draws, taken := take(sum(f.left), sources)
	f.draws = append(f.draws, draws...)
	for i, met := range Shares(taken, f.left) {
		f.left[i] = f.left[i].Sub(met)
	}
}

func (f *fall) from(layer Layer, amount Money) {
	f.pool(new(whole(Draw{Layer: layer, Amount: amount})))
}

// byTranche meets each tranche's loss from its own sources, and then what is left from all the others.
func (f *fall) byTranche(sources []*source, others Layer) {
	own := map[string][]*source{}
	for _, s := range sources {
		own[s.Tranche] = append(own[s.Tranche], s)
	}
	for i, tranche := range f.tranches {
		draws, taken := take(f.left[i], own[tranche])
		f.draws, f.left[i] = append(f.draws, draws...), f.left[i].Sub(taken)
	}
	for _, s := range sources {
		s.Layer = others
	}
	f.pool(sources...)
}

func namesOf(amounts ...ByTranche) (names []string) {
	for _, by := range amounts {
		names = slices.AppendSeq(names, maps.Keys(by))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Waterfall meets the loss from each layer in turn. The draws and what is uncovered add up to it.
func (d *Default) Waterfall() (draws []Draw, uncovered Money) {
	f := fall{tranches: namesOf(d.Loss, d.CustomerLoss)}
	for _, tranche := range f.tranches {
		f.left = append(f.left, d.CustomerLoss[tranche])
	}
	f.from(CustomerFunds, d.Defaulter.CustomerFunds) // before the house's loss is counted in
	for i, tranche := range f.tranches {
		f.left[i] = f.left[i].Add(d.Loss[tranche])
	}
	f.from(DefaulterExcess, d.Defaulter.Excess)
	f.from(DefaulterDeposit, d.Defaulter.Deposit)
	f.from(DefaulterMargin, d.Defaulter.Margin)
	f.from(DefaulterOther, d.Defaulter.Other)
	f.from(ReserveFund, d.ReserveFund)

	var deposits, assessments, contributions, gains, finalGains []*source
	for i := range d.Members {
		m := &d.Members[i]
		for _, tranche := range namesOf(m.Deposits, m.Requirements) {
			deposits = append(deposits, new(whole(Draw{Layer: Deposits, Member: m.Name, Tranche: tranche, Amount: m.Deposits[tranche]})))
			assessments = append(assessments, d.assessable(m, tranche))
		}
		contributions = append(contributions, new(whole(Draw{Layer: Contributions, Member: m.Name, Amount: m.Contribution})))
		gains, finalGains = appendGains(gains, Haircuts, m.Name, m.Gains), appendGains(finalGains, Termination, m.Name, m.FinalGains)
	}
	f.byTranche(deposits, OtherDeposits)
	if d.SurplusApproved && d.ClearedOwnProducts {
		f.from(Surplus, d.Surplus)
	}
	f.byTranche(assessments, OtherAssessments)
	f.pool(contributions...)
	f.pool(gains...)
	f.pool(finalGains...)
	return f.draws, sum(f.left)
}

func (d *Default) assessable(m *Member, tranche string) *source {
	required, given := m.Requirements[tranche]
	if !given {
		required = m.Deposits[tranche]
	}
	forOne := Money{required.exact.Mul(d.AssessmentCap).RoundFloor(centPlaces)}
	forAll := Money{required.exact.Mul(d.CoolingOffCap).RoundFloor(centPlaces)}
	room := forOne.Min(forAll.Over(m.AssessedEarlier[tranche])).Over(m.AssessedSoFar[tranche])
	return &source{Draw{Layer: Assessments, Member: m.Name, Tranche: tranche, Amount: room}, required}
}

func appendGains(sources []*source, layer Layer, member string, gains []Gain) []*source {
	for _, g := range gains {
		sources = append(sources, new(whole(Draw{Layer: layer, Member: member, Account: g.Account, Customer: g.Customer, Amount: g.Amount})))
	}
	return sources
}
