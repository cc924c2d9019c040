package config

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/outcry/outcry/internal/unit"
)

// A Firm is one entry of [[firms]].
type Firm struct {
	Name  string
	Group string // firms of one group are affiliates; "" is no group
}

func (f *Firm) keys(d *decoder) []key {
	return []key{
		required("name", d.define(firmKind, &f.Name)),
		optional("group", name(&f.Group)),
	}
}

func (d *decoder) readFirm(t *value) error {
	var f Firm
	if err := readTable(t, f.keys(d)); err != nil {
		return err
	}
	d.file.Firms = append(d.file.Firms, f)
	return nil
}

// An Account is one entry of [[accounts]].
type Account struct {
	Name         string
	Firm         string
	Owner        string // never ""; accounts of one owner do not trade with each other
	ClearingFirm string // "" if it has none

	// At most one of these is set. With neither, the account cannot trade.
	CreditLimit     *unit.Number
	UnlimitedCredit bool

	MaxOrderValue *unit.Number
	CTI           uint8 // customer type indicator, 1 to 4
	Origin        Origin
}

func (a *Account) keys(d *decoder) []key {
	return []key{
		required("name", d.define(accountKind, &a.Name)),
		required("firm", d.refer(firmKind, &a.Firm)),
		optional("owner", name(&a.Owner)),
		optional("clearing_firm", d.refer(firmKind, &a.ClearingFirm)),
		optional("credit_limit", a.readCreditLimit),
		optional("max_order_value", present(&a.MaxOrderValue, ceiling)),
		optional("cti", whole(&a.CTI, 1, 4)),
		optional("origin", choice(&a.Origin, originNames)),
	}
}

func (a *Account) readCreditLimit(v *value) error {
	if strings.EqualFold(v.word(), "unlimited") {
		a.UnlimitedCredit = true
		return nil
	}
	if err := present(&a.CreditLimit, money)(v); err != nil {
		return fmt.Errorf(`%w; for no limit, write "unlimited"`, err)
	}
	return nil
}

func (d *decoder) readAccount(t *value) error {
	a := Account{CTI: 4}
	if err := readTable(t, a.keys(d)); err != nil {
		return err
	}
	a.Owner = cmp.Or(a.Owner, a.Name)
	d.file.Accounts = append(d.file.Accounts, a)
	return nil
}
