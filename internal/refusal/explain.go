package refusal

import (
	"cmp"
	"fmt"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/risk"
)

// Explain says which rule a refused command broke, with the rule's figure where it has one.
func Explain(e *msg.Refused, d *directory.Directory) string {
	return ExplainIn(e, d.Contracts.ByID(e.Contract))
}

// ExplainIn is Explain for a refusal in a known contract, or in none.
func ExplainIn(e *msg.Refused, c *directory.Contract) string {
	wanted, limit := risk.Amount(e.Wanted), risk.Amount(e.Limit)
	when := func(f msg.Figure) []byte { text, _ := msg.Time(f).MarshalText(); return text }
	switch e.Reason {
	case msg.ReasonCreditLimit:
		return fmt.Sprintf("would use %s of credit; the limit is %s", unit.Grouped(wanted.String()), unit.Grouped(limit.String()))
	case msg.ReasonMaxOrderValue:
		return fmt.Sprintf("the order is worth %s; the limit is %s", unit.Grouped(wanted.String()), unit.Grouped(limit.String()))
	case msg.ReasonMaxOpenOrders:
		return fmt.Sprintf("would make %d open orders; the limit is %d", e.WantedFigure, e.LimitFigure)
	case msg.ReasonBelowBlockSize:
		return fmt.Sprintf("a leg is worth %s; the block size is %s", unit.Grouped(wanted.String()), unit.Grouped(limit.String()))
	case msg.ReasonTooFewRespondents:
		return fmt.Sprintf("the request must go to %s, and goes to %d", respondents(e.LimitFigure), e.WantedFigure)
	case msg.ReasonBadLegs:
		if e.WantedFigure > e.LimitFigure {
			return fmt.Sprintf("the deal has %d legs; its form and products allow %d", e.WantedFigure, e.LimitFigure)
		}
	case msg.ReasonPartForEachLeg:
		return fmt.Sprintf("the package has %d legs, and needs a part for each, not %d", e.LimitFigure, e.WantedFigure)
	case msg.ReasonTooLate:
		return fmt.Sprintf("the time allowed for that ended at %s", when(e.LimitFigure))
	case msg.ReasonClosed, msg.ReasonHalted, msg.ReasonInWorkUp, msg.ReasonAffirming:
		if e.LimitFigure != 0 {
			return fmt.Sprintf("%s, until %s", e.Reason.Meaning(), when(e.LimitFigure))
		}
	case msg.ReasonAlreadyExpired:
		if e.WantedFigure == 0 {
			return "a GTD order needs an expiry"
		}
		return fmt.Sprintf("the order expires at %s, and it is already %s", when(e.WantedFigure), when(e.LimitFigure))
	case msg.ReasonNoExchangeRate:
		if e.LimitFigure != 0 {
			return fmt.Sprintf("%s; the last became too old at %s", e.Reason.Meaning(), when(e.LimitFigure))
		}
	}
	if c == nil {
		return e.Reason.Meaning()
	}
	if figure := figureOf(e, c); figure != "" {
		return e.Reason.Meaning() + ", " + figure
	}
	return cmp.Or(comparison(e, c), e.Reason.Meaning())
}

func respondents(needed msg.Figure) string {
	if needed == 1 {
		return "another firm"
	}
	return fmt.Sprintf("%d firms affiliated neither with the requester nor with each other", needed)
}

// comparison words a refusal whose figures are a contract's ticks or lots.
func comparison(e *msg.Refused, c *directory.Contract) string {
	price, edge := c.Price(msg.Price(e.WantedFigure)), c.Price(msg.Price(e.LimitFigure))
	size, limit := unit.Grouped(c.Qty(msg.Lots(e.WantedFigure))), unit.Grouped(c.Qty(msg.Lots(e.LimitFigure)))
	switch e.Reason {
	case msg.ReasonPriceBand:
		return fmt.Sprintf("the price %s is outside the price band, which ends at %s", price, edge)
	case msg.ReasonDailyLimit:
		return fmt.Sprintf("the price %s is outside the daily limit, which ends at %s", price, edge)
	case msg.ReasonPositionLimit:
		return fmt.Sprintf("could take the net position over all maturities to %s; the limit is %s", size, limit)
	case msg.ReasonPrimaryLimit:
		return fmt.Sprintf("could take the position in the primary contract to %s; the limit is %s", size, limit)
	case msg.ReasonAllowance:
		return fmt.Sprintf("could take the net position to %s; the prime broker allows %s", size, limit)
	case msg.ReasonNoBustRange:
		return fmt.Sprintf("%s, %s to %s", e.Reason.Meaning(), price, edge)
	case msg.ReasonPartsDoNotAddUp:
		return fmt.Sprintf("the parts add up to %s; the trade is for %s", size, limit)
	case msg.ReasonClosingOnly:
		return fmt.Sprintf("%s: it would have %s open on this side, and has %s to close", e.Reason.Meaning(), size, limit)
	}
	return ""
}

func figureOf(e *msg.Refused, c *directory.Contract) string {
	switch e.Reason {
	case msg.ReasonOffTick:
		return c.Price(1)
	case msg.ReasonOffLot:
		return c.Qty(1)
	case msg.ReasonMinQty, msg.ReasonMaxOrderQty:
		return c.Qty(msg.Lots(e.LimitFigure))
	case msg.ReasonMinPrice:
		return c.Price(msg.Price(e.LimitFigure))
	}
	return ""
}
