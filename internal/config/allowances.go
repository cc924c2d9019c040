package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// An Allowance is a product that a prime broker lets an account trade.
type Allowance struct {
	Product string
	MaxQty  Size // the largest net position
}

// MaxAllowances keeps an account's list within one message.
const MaxAllowances = 1000

func (a *Account) readAllowances(t *value) error {
	if t.kind != unstable.Table || len(t.children) > MaxAllowances {
		return fmt.Errorf(`give up to %d products, each with its largest position, such as { XBT = "100", GOLD = "unlimited" }`, MaxAllowances)
	}
	a.Allowances = []Allowance{}
	return readEach(t, func(v *value) error {
		var allowance Allowance
		if err := name(&allowance.Product)(&value{kind: unstable.String, text: v.key}); err != nil {
			return &lineError{v.line, "allowances: " + err.Error()}
		}
		if slices.ContainsFunc(a.Allowances, func(earlier Allowance) bool { return earlier.Product == allowance.Product }) {
			return errors.New("is listed twice; remove one")
		}
		if !strings.EqualFold(v.word(), "unlimited") {
			if err := number(&allowance.MaxQty.Qty)(v); err != nil || allowance.MaxQty.Qty.Sign() <= 0 {
				return errors.New(`write a size above zero, such as "100", or "unlimited"; to bar a product, leave it out`)
			}
		}
		a.Allowances = append(a.Allowances, allowance)
		return nil
	})
}

// checkAllowances also counts each amount in its product's lots.
func (d *decoder) checkAllowances(root *value) error {
	for i, account := range d.file.Accounts {
		for j := range account.Allowances {
			a, v := &account.Allowances[j], root.member("accounts").children[i].member("allowances").children[j]
			sheet := d.sheets[a.Product]
			if sheet == nil {
				return v.refuse(noSuch(productKind, a.Product, d.productNames))
			}
			if a.MaxQty.Qty.Sign() != 0 {
				if err := a.MaxQty.count(sheet.rules.Lot); err != nil {
					return v.refuse(err)
				}
			}
		}
	}
	return nil
}
