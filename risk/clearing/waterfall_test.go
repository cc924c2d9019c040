package clearing_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/risk/clearing"
)

var tranches = []string{"digital", "home", "third"}

func randomDefault(r *rand.Rand) *clearing.Default {
	some := func(most int64) clearing.Money { return cents(max(0, r.Int64N(most)-most/5)) }
	by := func(most int64) clearing.ByTranche {
		amounts := clearing.ByTranche{}
		for _, tranche := range tranches {
			if r.IntN(2) == 0 {
				amounts[tranche] = some(most)
			}
		}
		return amounts
	}
	d := &clearing.Default{
		Loss: by(100 << r.IntN(10)), CustomerLoss: by(500), ReserveFund: some(500), Surplus: some(500),
		Defaulter:       clearing.Assets{Excess: some(200), Deposit: some(200), Margin: some(200), Other: some(200), CustomerFunds: some(2000)},
		SurplusApproved: r.IntN(4) > 0, ClearedOwnProducts: r.IntN(4) > 0, AssessmentCap: number("3"), CoolingOffCap: number("6"),
	}
	for i := range r.IntN(5) {
		d.Members = append(d.Members, clearing.Member{
			Name: fmt.Sprint("M", i), Deposits: by(700), Requirements: by(700), AssessedEarlier: by(3000), AssessedSoFar: by(300), Contribution: some(900),
			Gains:      []clearing.Gain{{Account: "H", Amount: some(900)}, {Account: "C", Customer: true, Amount: some(900)}},
			FinalGains: []clearing.Gain{{Account: "H", Amount: some(900)}},
		})
	}
	return d
}

func total(amounts clearing.ByTranche) (sum clearing.Money) {
	for _, m := range amounts {
		sum = sum.Add(m)
	}
	return sum
}

// A pot is one member's money in one step of the rulebook's waterfall.
type pot struct {
	step                     int
	member, tranche, account string
}

var steps = map[clearing.Layer]int{
	clearing.CustomerFunds: 0, clearing.DefaulterExcess: 1, clearing.DefaulterDeposit: 2, clearing.DefaulterMargin: 3, clearing.DefaulterOther: 4,
	clearing.ReserveFund: 5, clearing.Deposits: 6, clearing.OtherDeposits: 6, clearing.Surplus: 7, clearing.Assessments: 8, clearing.OtherAssessments: 8,
	clearing.Contributions: 9, clearing.Haircuts: 10, clearing.Termination: 11,
}

// potsOf says the most that each source may give.
func potsOf(d *clearing.Default) map[pot]clearing.Money {
	a := d.Defaulter
	pots := map[pot]clearing.Money{
		{step: 0}: a.CustomerFunds.Min(total(d.CustomerLoss)), {step: 1}: a.Excess, {step: 2}: a.Deposit, {step: 3}: a.Margin, {step: 4}: a.Other, {step: 5}: d.ReserveFund,
	}
	if d.SurplusApproved && d.ClearedOwnProducts {
		pots[pot{step: 7}] = d.Surplus
	}
	for _, m := range d.Members {
		for _, tranche := range tranches {
			required, given := m.Requirements[tranche]
			if !given {
				required = m.Deposits[tranche]
			}
			times := func(n int64) clearing.Money { return clearing.Round(required.Decimal().Mul(decimal.NewFromInt(n))) }
			pots[pot{6, m.Name, tranche, ""}] = m.Deposits[tranche]
			pots[pot{8, m.Name, tranche, ""}] = times(3).Over(m.AssessedSoFar[tranche]).Min(times(6).Over(m.AssessedEarlier[tranche].Add(m.AssessedSoFar[tranche])))
		}
		pots[pot{9, m.Name, "", ""}] = m.Contribution
		pots[pot{10, m.Name, "", "H"}], pots[pot{10, m.Name, "", "C"}], pots[pot{11, m.Name, "", "H"}] = m.Gains[0].Amount, m.Gains[1].Amount, m.FinalGains[0].Amount
	}
	return pots
}

func TestEveryWaterfallAddsUpInOrderWithinItsCaps(t *testing.T) {
	const ranDry = 12
	endedAt := map[int]int{}
	for seed := range uint64(3000) {
		d := randomDefault(rand.New(rand.NewPCG(seed, 7)))
		draws, met := d.Waterfall()
		left, deepest := potsOf(d), 0
		if met.Sign() > 0 {
			deepest = ranDry
		}
		for _, draw := range draws {
			from := pot{steps[draw.Layer], draw.Member, draw.Tranche, draw.Account}
			if left[from] = left[from].Sub(draw.Amount); left[from].Sign() < 0 || draw.Amount.Sign() <= 0 {
				t.Fatalf("seed %d: %+v passes what its source may give", seed, draw)
			}
			met, deepest = met.Add(draw.Amount), max(deepest, from.step)
		}
		if loss := total(d.Loss).Add(total(d.CustomerLoss)); !met.Sub(loss).IsZero() {
			t.Fatalf("seed %d: %v is accounted for, of %v", seed, met, loss)
		}
		for p, rest := range left {
			if p.step < deepest && !rest.IsZero() {
				t.Fatalf("seed %d: step %d was reached with %v left in %+v", seed, deepest, rest, p)
			}
		}
		endedAt[deepest]++
	}
	for step := range ranDry + 1 {
		if endedAt[step] < 10 {
			t.Errorf("only %d defaults ended at step %d", endedAt[step], step)
		}
	}
}

func TestTheOtherTrancheWaitsForTheLossesOwn(t *testing.T) {
	d := clearing.Default{AssessmentCap: number("3"), CoolingOffCap: number("6"), Members: []clearing.Member{
		{Name: "A", Deposits: clearing.ByTranche{"digital": money("10")}, AssessedEarlier: clearing.ByTranche{"digital": money("55")}},
		{Name: "B", Deposits: clearing.ByTranche{"digital": money("10"), "home": money("20")}},
	}}
	for loss, text := range map[string]string{
		"15": "[{deposits A digital  false 7.50} {deposits B digital  false 7.50}]",
		"60": "[{deposits A digital  false 10.00} {deposits B digital  false 10.00} {other_deposits B home  false 20.00} " +
			"{assessments A digital  false 5.00} {assessments B digital  false 15.00}]",
		"80": "[{deposits A digital  false 10.00} {deposits B digital  false 10.00} {other_deposits B home  false 20.00} " +
			"{assessments A digital  false 5.00} {assessments B digital  false 30.00} {other_assessments B home  false 5.00}]",
	} {
		d.Loss = clearing.ByTranche{"digital": money(loss)}
		draws, _ := d.Waterfall()
		want(t, draws, text)
	}
}

func TestRecoveriesGoBackInTheRulebooksOrder(t *testing.T) {
	order := []clearing.Layer{
		clearing.Contributions, clearing.Haircuts, clearing.Assessments, clearing.OtherDeposits, clearing.Deposits, clearing.CreditLines, clearing.ReserveFund,
	}
	owed := []clearing.Draw{{Layer: clearing.DefaulterMargin, Amount: money("99")}}
	for _, layer := range order {
		owed = append([]clearing.Draw{{Layer: layer, Member: "A", Amount: money("6")}, {Layer: layer, Member: "B", Amount: money("2")}}, owed...)
	}
	for _, layer := range order {
		for range 2 {
			var returns []clearing.Draw
			returns, owed, _ = clearing.Recover(money("4"), owed)
			want(t, returns, fmt.Sprintf("[{%[1]s A   false 3.00} {%[1]s B   false 1.00}]", layer))
		}
	}
	returns, _, left := clearing.Recover(money("4"), owed)
	want(t, fmt.Sprint(returns, left), "[] 4.00")
}
