package config

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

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

var codePattern = regexp.MustCompile(`^[A-Za-z0-9]*$`)

// code reads letters and digits, in upper case.
func code(dst *string, shortest, longest int) reader {
	return func(v *value) (err error) {
		if v.kind != unstable.String {
			return errNotText
		}
		*dst, err = parseCode(v.word(), shortest, longest)
		return err
	}
}

func parseCode(text string, shortest, longest int) (string, error) {
	switch {
	case codePattern.MatchString(text) && shortest <= len(text) && len(text) <= longest:
		return strings.ToUpper(text), nil
	case shortest == longest:
		return "", fmt.Errorf("must be %d letters and digits", longest)
	}
	return "", fmt.Errorf("must be %d to %d letters and digits", shortest, longest)
}

// lei reads a legal entity identifier. Wrong check digits only earn a warning, since test venues make theirs up.
func (d *decoder) lei(dst *string) reader {
	return func(v *value) error {
		if err := code(dst, len(msg.LEI{}), len(msg.LEI{}))(v); err != nil {
			return err
		}
		remainder := 0 // ISO 7064 MOD 97-10, with A as 10
		for _, c := range *dst {
			if c <= '9' {
				remainder = (remainder*10 + int(c-'0')) % 97
			} else {
				remainder = (remainder*100 + int(c-'A') + 10) % 97
			}
		}
		if remainder != 1 {
			d.file.Warnings = append(d.file.Warnings, v.refuse(errors.New("its check digits are wrong; look for a typing mistake")).Error())
		}
		return nil
	}
}

func (d *decoder) checkBunching(root *value) error {
	mayBunch := map[string]bool{}
	for _, f := range d.file.Firms {
		mayBunch[f.Name] = f.MayBunch
	}
	for i, a := range d.file.Accounts {
		if a.Bunched && !mayBunch[a.Firm] {
			return root.member("accounts").children[i].member("bunched").refuse(fmt.Errorf("its firm may not bunch orders; add may_bunch = true to %q", a.Firm))
		}
	}
	return nil
}
