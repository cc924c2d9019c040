package house

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
)

// args reads an instruction's fields. The first refusal sticks, and what is read after it is
// empty, so an instruction reads all that it needs, checks once, and only then changes anything.
type args struct {
	h       *House
	by      *user
	fields  Fields
	sides   []Fields
	refusal *Refusal
}

func (a *args) refused() bool { return a.refusal != nil }

func (a *args) refuse(reason, format string, values ...any) result {
	if a.refusal == nil {
		a.refusal = &Refusal{reason, fmt.Sprintf(format, values...)}
	}
	return nil
}

func (a *args) permit(allowed bool) {
	if !allowed {
		a.refuse(notPermitted, "that is not this user's business")
	}
}

// noted is the result of an instruction that has nothing to tell but that it was taken.
func (a *args) noted() result { return resultOf(a.fields) }

func (a *args) has(name string) bool { return a.fields[name] != "" }

func (a *args) text(name string) string {
	text := norm.NFC.String(strings.TrimSpace(a.fields[name]))
	if text == "" {
		a.refuse(malformed, "%s is needed", name)
	} else if err := textfile.CheckName(text, len(msg.Text{})); err != nil {
		a.refuse(malformed, "%s %v", name, err)
	}
	return text
}

// optional reads a field with read if it is there.
func optional[T any](a *args, name string, read func(string) T) (value T) {
	if a.has(name) {
		return read(name)
	}
	return value
}

func parse[T any](a *args, name string, read func(string) (T, error)) T {
	value, err := read(a.text(name))
	if err != nil {
		a.refuse(malformed, "%s: %v", name, err)
	}
	return value
}

func (a *args) choice(name string, choices ...string) string {
	text := strings.ToLower(a.text(name))
	if !slices.Contains(choices, text) {
		a.refuse(malformed, "%s must be one of %s", name, strings.Join(choices, ", "))
	}
	return text
}

func (a *args) side() side {
	if a.choice("side", buyer.String(), seller.String()) == seller.String() {
		return seller
	}
	return buyer
}

func (a *args) whole(name string, least, most uint64) uint64 {
	n, err := strconv.ParseUint(a.text(name), 10, 64)
	if err != nil || n < least || n > most {
		a.refuse(malformed, "%s must be a whole number from %d to %d", name, least, most)
	}
	return n
}

func (a *args) serial(name string) serial { return serial(a.whole(name, 1, 1<<62)) }

func (a *args) date(name string) msg.Date { return parse(a, name, calendar.ParseDate) }

// largest bounds a figure, far above any real one, so that sums of them can still be read back.
var largest = decimal.New(1, 20)

func (a *args) bound(name string, n decimal.Decimal) {
	if n.Abs().Cmp(largest) >= 0 || n.Exponent() < -18 {
		a.refuse(malformed, "%s must be below 10^20, with at most 18 decimals", name)
	}
}

func (a *args) number(name string) decimal.Decimal {
	n := parse(a, name, unit.Parse).Decimal()
	a.bound(name, n)
	return n
}

func (a *args) percentage(name string) decimal.Decimal {
	text, marked := strings.CutSuffix(a.text(name), "%")
	n, err := unit.Parse(strings.TrimSpace(text))
	rate := n.Decimal().Shift(-2)
	if err != nil || !marked || rate.Sign() < 0 || rate.GreaterThan(decimal.NewFromInt(1)) {
		a.refuse(malformed, `%s must be a percentage from 0%% to 100%%, with its sign`, name)
	}
	return rate
}

// amount reads money that is not negative.
func (a *args) amount(name string) money {
	m := parse(a, name, func(text string) (m money, err error) { err = m.UnmarshalText([]byte(text)); return m, err })
	if a.bound(name, m.Decimal()); m.Sign() < 0 {
		a.refuse(malformed, "%s must not be negative", name)
	}
	return m
}

// payment reads the amount of an instruction that would mean nothing without one.
func (a *args) payment() money {
	m := a.amount("amount")
	if m.IsZero() {
		a.refuse(malformed, "amount must be above zero")
	}
	return m
}

// mostLots keeps the sum of any number of instructions that a journal could hold within 64 bits.
const mostLots = 1e9

func (a *args) lots(c *contract, least msg.Lots) msg.Lots {
	n := parse(a, "qty", unit.Parse)
	if a.refused() {
		return 0
	}
	count, err := c.Lot.Count(n)
	if err != nil {
		a.refuse(msg.ReasonOffLot.String(), "qty: %v", err)
	} else if count < int64(least) || count > mostLots {
		a.refuse(msg.ReasonBadQty.String(), "qty must be from %s to %s", c.qty(least), c.qty(mostLots))
	}
	return msg.Lots(count)
}

func find[ID ~uint32](a *args, name string, named map[string]ID, why msg.Reason) ID {
	text := a.text(name)
	if named[text] == 0 {
		a.refuse(why.String(), "%s %s: %s", name, textfile.Quote(text), why.Meaning())
	}
	return named[text]
}

func (a *args) firm(name string) msg.FirmID {
	return find(a, name, a.h.firmNamed, msg.ReasonUnknownFirm)
}

// ownFirm is the sender's, unless the operator names another.
func (a *args) ownFirm() msg.FirmID {
	if !a.by.operates() && !a.has("member") {
		return a.by.Firm
	}
	firm := a.firm("member")
	a.permit(a.by.operates() || firm == a.by.Firm)
	return firm
}

func (a *args) account(name string) msg.AccountID {
	return find(a, name, a.h.accountNamed, msg.ReasonUnknownAccount)
}

// liveContract reads a contract whose positions the house keeps, and has not closed.
func (a *args) liveContract(name string) *contract {
	c := cmp.Or(a.h.Contracts[find(a, name, a.h.contractNamed, msg.ReasonUnknownSymbol)], new(contract))
	if !c.novated() && !c.bilateral() {
		a.refuse(msg.ReasonNotCleared.String(), "the clearing house keeps no positions in %s", c.Symbol)
	} else if c.Ended {
		a.refuse(msg.ReasonContractExpired.String(), "%s has had its final settlement", c.Symbol)
	}
	return c
}

// holding reads the position that an instruction is about. It is with the account's member and in its origin, unless the instruction says otherwise.
func (a *args) holding() (*contract, holder, *holding) {
	id, c := a.account("account"), a.liveContract("symbol")
	if a.refused() {
		return c, holder{}, new(holding)
	}
	x := a.h.holderOf(id, c, 0)
	if a.has("member") {
		x.Firm = a.firm("member")
	}
	if a.has("origin") {
		x.Origin = origin(a.choice("origin", string(ofHouse), string(ofCustomer)))
	}
	if a.permit(a.h.actsFor(a.by, x)); c.position(x) == 0 {
		a.refuse("no_position", "%s has no %s position in %s with %s", a.h.Accounts[id].Name, x.Origin, c.Symbol, a.h.Firms[x.Firm])
	}
	return c, x, cmp.Or(c.Holdings[x], new(holding))
}

// trade reads one of which the sender keeps a side. Another's is as unknown as one that never was.
func (a *args) trade() *trade {
	digits, own := strings.CutPrefix(strings.ToUpper(a.text("trade")), "C")
	n, _ := strconv.ParseUint(digits, 10, 63) // what is no number names no trade
	number := tradeNumber(n)
	if own {
		number = -number
	}
	t := a.h.Trades[number]
	if t == nil || !a.by.keeps(t.Parties[buyer].Holder.ledger()) && !a.by.keeps(t.Parties[seller].Holder.ledger()) {
		a.refuse(msg.ReasonUnknownTrade.String(), "the clearing house holds no such trade of this user's; it keeps a finished one for %d days", keptDays)
	}
	return t
}
