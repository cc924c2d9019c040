package house

import (
	"cmp"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// meetDefaults takes each default's further loss down the waterfall, as far as this cycle's gains if haircuts are on.
func (y *cycle) meetDefaults() {
	for _, d := range inOrder(y.Defaults) {
		if !d.Met || !d.Stopped {
			continue
		}
		cutting, final := d.Haircut < d.HaircutDays, y.record.Kind == statement.Termination && d.Terminated
		if cutting || final {
			y.meet(d, y.gains, final)
		} else {
			y.meet(d, nil, false)
		}
		if cutting && y.record.Kind == statement.Daily {
			d.Haircut++
		}
	}
}

// meet gathers what the house holds into a clearing.Default, and books its draws. It leaves gains less their haircuts.
func (h *House) meet(d *defaulter, gains map[holder]money, final bool) {
	losses := map[origin]money{}
	for _, o := range [...]origin{ofHouse, ofCustomer} {
		l := h.ledger(ledgerKey{d.Firm, o})
		losses[o] = d.Held[o].Over(l.Collateral)
		l.Collateral = l.Collateral.Add(losses[o]) // the waterfall makes the loss good, drawing on this collateral first
		d.Loss = d.Loss.Add(losses[o])
	}
	own, customers, m := h.ledger(ledgerKey{d.Firm, ofHouse}), h.ledger(ledgerKey{d.Firm, ofCustomer}), h.member(d.Firm)
	loss := clearing.Default{
		Loss: h.byTranche(d, losses[ofHouse].Add(d.Uncovered)), CustomerLoss: h.byTranche(d, losses[ofCustomer]),
		Defaulter:   clearing.Assets{Excess: own.Collateral.Over(d.Margin), Margin: own.Collateral.Min(d.Margin), Other: d.OtherAssets, CustomerFunds: customers.Collateral},
		ReserveFund: h.Reserve, Members: h.survivors(d, gains, final),
		Surplus: d.Surplus, SurplusApproved: true, ClearedOwnProducts: m.Cleared[homeTranche],
		AssessmentCap: h.Rules.AssessmentCap.Exact(), CoolingOffCap: h.Rules.CoolingOffCap.Exact(),
	}
	for _, deposit := range m.Deposits {
		loss.Defaulter.Deposit = loss.Defaulter.Deposit.Add(deposit)
	}
	draws, uncovered := loss.Waterfall()
	for _, draw := range draws {
		h.draw(d, draw, gains)
	}
	d.Draws, d.Owed, d.Uncovered = append(d.Draws, draws...), append(d.Owed, draws...), uncovered
	d.Held[ofHouse], d.Held[ofCustomer] = own.Collateral, customers.Collateral
}

// byTranche divides a loss as the defaulter's positions lost it. Failing that, it goes by its deposit requirements.
func (h *House) byTranche(d *defaulter, loss money) clearing.ByTranche {
	m := h.member(d.Firm)
	for _, basis := range []clearing.ByTranche{m.Lost, m.Requirements} {
		if shares := spread(loss, basis); d.Tranche == "" && len(shares) > 0 {
			return shares
		}
	}
	return clearing.ByTranche{cmp.Or(d.Tranche, homeTranche): loss}
}

// spread shares an amount among the tranches whose weight is above zero.
func spread(amount money, basis clearing.ByTranche) clearing.ByTranche {
	tranches := slices.DeleteFunc(slices.Sorted(maps.Keys(basis)), func(tranche string) bool { return basis[tranche].Sign() <= 0 })
	weights, shares := make([]money, len(tranches)), clearing.ByTranche{}
	for i, tranche := range tranches {
		weights[i] = basis[tranche]
	}
	for i, share := range clearing.Shares(amount, weights) {
		shares[tranches[i]] = share
	}
	return shares
}

// survivors describes the members that are not in default.
func (h *House) survivors(d *defaulter, gains map[holder]money, final bool) (list []clearing.Member) {
	gained := map[msg.FirmID][]clearing.Gain{}
	for _, x := range slices.SortedFunc(maps.Keys(gains), holder.compare) {
		if gains[x].Sign() > 0 {
			gained[x.Firm] = append(gained[x.Firm], clearing.Gain{Account: h.Accounts[x.Account].Name, Customer: x.Origin == ofCustomer, Amount: gains[x]})
		}
	}
	for _, m := range inOrder(h.Members) {
		if h.stopped(m.Firm) {
			continue
		}
		s := clearing.Member{
			Name: h.Firms[m.Firm], Deposits: clearing.ByTranche{}, Requirements: m.Requirements,
			AssessedEarlier: clearing.ByTranche{}, AssessedSoFar: clearing.ByTranche{}, Contribution: d.Pledged[m.Firm], Gains: gained[m.Firm],
		}
		if final {
			s.Gains, s.FinalGains = nil, s.Gains
		}
		for tranche, deposit := range m.Deposits {
			s.Deposits[tranche] = deposit.Min(d.Deposits[m.Firm][tranche])
		}
		for _, a := range m.Assessed {
			if a.Defaulter == d.Firm && a.Declared == d.Declared {
				s.AssessedSoFar[a.Tranche] = s.AssessedSoFar[a.Tranche].Add(a.Amount)
			} else if a.Date+msg.Date(h.Rules.CoolingOffDays) > d.Date {
				s.AssessedEarlier[a.Tranche] = s.AssessedEarlier[a.Tranche].Add(a.Amount)
			}
		}
		list = append(list, s)
	}
	return list
}

// draw takes money from where it lies.
func (h *House) draw(d *defaulter, draw clearing.Draw, gains map[holder]money) {
	firm := h.firmNamed[draw.Member]
	less := func(m *money) { *m = m.Sub(draw.Amount) }
	switch draw.Layer {
	case clearing.CustomerFunds:
		less(&h.ledger(ledgerKey{d.Firm, ofCustomer}).Collateral)
	case clearing.DefaulterExcess:
		less(&h.ledger(ledgerKey{d.Firm, ofHouse}).Collateral)
	case clearing.DefaulterMargin:
		less(&h.ledger(ledgerKey{d.Firm, ofHouse}).Collateral)
		less(&d.Margin)
	case clearing.DefaulterDeposit:
		deposits := h.member(d.Firm).Deposits
		for tranche, share := range spread(draw.Amount, deposits) {
			deposits[tranche] = deposits[tranche].Sub(share)
		}
	case clearing.DefaulterOther:
		less(&d.OtherAssets)
	case clearing.Surplus:
		less(&d.Surplus)
	case clearing.Deposits, clearing.OtherDeposits:
		d.Deposits[firm][draw.Tranche] = d.Deposits[firm][draw.Tranche].Sub(draw.Amount)
	case clearing.Assessments, clearing.OtherAssessments:
		m := h.member(firm)
		m.Assessed = append(m.Assessed, assessment{h.today(), d.Firm, d.Declared, draw.Tranche, draw.Amount})
	case clearing.Contributions:
		d.Pledged[firm] = d.Pledged[firm].Sub(draw.Amount)
	case clearing.Haircuts, clearing.Termination:
		x := holder{firm, originOfDraw(draw), h.accountNamed[draw.Account]}
		gains[x] = gains[x].Sub(draw.Amount)
	}
	h.credit(d, draw, draw.Amount.Neg(), string(draw.Layer))
}

func originOfDraw(draw clearing.Draw) origin {
	if draw.Customer {
		return ofCustomer
	}
	return ofHouse
}

// credit books a signed amount to a source that recoveries repay. Only a haircut ever touches a survivor's customers.
func (h *House) credit(d *defaulter, source clearing.Draw, amount money, kind string) {
	switch firm := h.firmNamed[source.Member]; {
	case source.Layer == clearing.ReserveFund:
		h.Reserve = h.Reserve.Add(amount)
	case source.Layer == clearing.Deposits || source.Layer == clearing.OtherDeposits:
		deposits := h.member(firm).Deposits
		deposits[source.Tranche] = deposits[source.Tranche].Add(amount)
	case source.Member != "":
		h.enter(ledgerKey{firm, originOfDraw(source)}, statement.Entry{Kind: kind, Account: source.Account, Amount: amount, Note: "default of " + h.Firms[d.Firm]})
	}
}
