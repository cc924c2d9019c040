package ticket

import (
	"fmt"
	"strings"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// Explain says which rule a refused command broke, with the rule's figure where it has one.
func Explain(e *msg.Refused, d *directory.Directory) string {
	wanted, limit := risk.Amount(e.Wanted), risk.Amount(e.Limit)
	switch e.Reason {
	case msg.ReasonCreditLimit:
		return fmt.Sprintf("would use %s of credit; the limit is %s", grouped(wanted), grouped(limit))
	case msg.ReasonMaxOrderValue:
		return fmt.Sprintf("the order is worth %s; the limit is %s", grouped(wanted), grouped(limit))
	}
	if c := d.Contracts.ByID(e.Contract); c != nil {
		if figure := figureOf(e.Reason, c); figure != "" {
			return e.Reason.Meaning() + ", " + figure
		}
	}
	return e.Reason.Meaning()
}

func figureOf(why msg.Reason, c *directory.Contract) string {
	switch why {
	case msg.ReasonOffTick:
		return c.Price(1)
	case msg.ReasonOffLot:
		return c.Qty(1)
	case msg.ReasonMinQty:
		return c.Qty(c.MinQty)
	case msg.ReasonMinPrice:
		return c.Price(c.MinPrice)
	case msg.ReasonMaxOrderQty:
		return c.Qty(c.MaxOrderQty)
	}
	return ""
}

// grouped writes an amount with commas between the thousands.
func grouped(a risk.Amount) string {
	text := a.String()
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}
