package config

import (
	"fmt"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// TimeLimits is the [time_limits] table. One that is left at zero takes the venue's default.
type TimeLimits struct {
	Request, CoreAffirm, PortfolioAffirm, Block, Arranged time.Duration
	Review, ErrorReview, BrokerCancel, Resubmit, Correct  time.Duration
}

func (l *TimeLimits) keys() []key {
	const longest = 365 * 24 * time.Hour
	limit := func(name string, dst *time.Duration) key {
		return optional(name, durationWithin(dst, time.Millisecond, longest))
	}
	return []key{
		limit("request", &l.Request),
		limit("core_affirm", &l.CoreAffirm),
		limit("portfolio_affirm", &l.PortfolioAffirm),
		limit("block", &l.Block),
		limit("arranged", &l.Arranged),
		limit("review", &l.Review),
		limit("error_review", &l.ErrorReview),
		limit("broker_cancel", &l.BrokerCancel),
		limit("resubmit", &l.Resubmit),
		limit("correct", &l.Correct),
	}
}

// DealRules are a product's rules away from the book and after the trade.
type DealRules struct {
	BlockSize  *unit.Number // in the venue's currency; nil allows no blocks
	BlockDelay time.Duration
	CoreLegs   uint8       // 0 takes the venue's default
	BustRange  unit.Number // a fraction; 0 is none
	BustBasis  msg.BustBasis

	UPI, Underlier string
	AssetClass     msg.AssetClass
}

func defaultDealRules() DealRules {
	bustRange, _ := unit.Parse("0.05")
	return DealRules{BlockDelay: 15 * time.Minute, BustRange: bustRange}
}

func (r *DealRules) keys() []key {
	return []key{
		optional("block_size", present(&r.BlockSize, blockSize)),
		optional("block_delay", pause(&r.BlockDelay, 0)),
		optional("core_legs", whole(&r.CoreLegs, 1, msg.MaxCoreLegs)),
		optional("bust_range", r.readBustRange),
		optional("bust_basis", choice(&r.BustBasis, bustBasisNames)),
		optional("upi", name(&r.UPI)),
		optional("underlier", name(&r.Underlier)),
		optional("asset_class", choice(&r.AssetClass, assetClassNames)),
	}
}

func blockSize(dst *unit.Number) reader {
	return func(v *value) error {
		err := money(dst)(v)
		if err == nil && dst.Sign() == 0 {
			err = fmt.Errorf("%w; leave it out to allow no blocks", errNotPositive)
		}
		return err
	}
}

func (r *DealRules) readBustRange(v *value) error {
	if r.BustRange = (unit.Number{}); strings.EqualFold(v.word(), "none") {
		return nil
	}
	if err := percentage(&r.BustRange)(v); err != nil {
		return fmt.Errorf(`%w; for no range, write "none"`, err)
	}
	return nil
}
