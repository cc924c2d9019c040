package bench

import (
	"context"

	"github.com/outcry/outcry/bench/internal/bare"
)

// A cost is what one command takes in one case, beside a baseline case of the same suite.
type cost struct {
	Case      string  `json:"case"`
	PerSecond float64 `json:"per_second"`
	// MatchNanos is the mean time of the pinned goroutine: risk checks, book and events.
	MatchNanos float64 `json:"match_ns"`
	Baseline   string  `json:"baseline,omitempty"`
	Ratio      float64 `json:"ratio,omitempty"`      // of MatchNanos
	RateRatio  float64 `json:"rate_ratio,omitempty"` // of PerSecond
}

// A costCase is a trial to set against an earlier case, or against none if baseline is "".
type costCase struct {
	name, baseline string
	market         market
	messages       []bare.Message
}

// costs runs the cases in turn, with a journal in data unless that is "".
func (r *runner) costs(ctx context.Context, what, data string, cases []costCase) ([]cost, error) {
	rounds := make([]paces, len(cases))
	var steps []func() error
	for i, c := range cases {
		t, err := r.newTrial(c.market, c.messages)
		if err != nil {
			return nil, err
		}
		steps = append(steps, r.round(t, data, &rounds[i]))
	}
	if err := r.inTurn(ctx, what, steps...); err != nil {
		return nil, err
	}
	costs := make([]cost, len(cases))
	for i, c := range cases {
		costs[i] = cost{Case: c.name, PerSecond: rounds[i].perSecond(), MatchNanos: rounds[i].matchNanos(), Baseline: c.baseline}
		for _, base := range costs[:i] {
			if base.Case == c.baseline {
				costs[i].Ratio, costs[i].RateRatio = costs[i].MatchNanos/base.MatchNanos, costs[i].PerSecond/base.PerSecond
			}
		}
	}
	return costs, nil
}

// rules measures what the pre-trade checks cost, and whether that grows with the venue.
func (r *runner) rules(ctx context.Context) (err error) {
	shaped := func(accounts, contracts uint64, rules bool) market {
		m := usualMarket
		m.accounts, m.contracts, m.rules = accounts, contracts, rules
		return m
	}
	const none, every = "no rules", "every check"
	r.report.Rules, err = r.costs(ctx, "checks, accounts and contracts", r.data(), []costCase{
		{none, "", shaped(10, 1, false), r.messages},
		{every, none, shaped(10, 1, true), r.messages},
		{"10,000 accounts", every, shaped(10_000, 1, true), r.messages},
		{"1,000 contracts", every, shaped(10, 1000, true), r.messages},
	})
	return err
}
