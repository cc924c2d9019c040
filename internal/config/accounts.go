package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/outcry/outcry/internal/unit"
)

// An Account is one entry of [[accounts]].
type Account struct {
	Name       string
	Firm       string
	Owner      string // never ""; accounts of one owner do not trade with each other
	Controller string // never ""; its accounts share position limits
	Suspended  bool
	Bunched    bool   // its trades are allocated afterwards
	Broker     string // a firm that may report its trades, or ""

	// Each is a firm, or "". It has a clearing firm or a settlement agent, never both.
	ClearingFirm, SettlementAgent, PrimeBroker string
	Allowances                                 []Allowance // nil allows every product

	// At most one of these is set. With neither, the account cannot trade.
	CreditLimit     *unit.Number
	UnlimitedCredit bool

	TakesDelivery bool // it may hold a future in its delivery month
	MaxOrderValue *unit.Number
	MaxOpenOrders uint32 // 0 sets no limit
	CTI           uint8  // customer type indicator, 1 to 4
	Origin        Origin
}

func (a *Account) keys(d *decoder) []key {
	return []key{
		required("name", d.define(accountKind, &a.Name)),
		required("firm", d.refer(firmKind, &a.Firm)),
		optional("owner", name(&a.Owner)),
		optional("controller", name(&a.Controller)),
		optional("suspended", boolean(&a.Suspended)),
		optional("clearing_firm", d.refer(firmKind, &a.ClearingFirm)),
		optional("settlement_agent", d.refer(firmKind, &a.SettlementAgent)),
		optional("prime_broker", d.refer(firmKind, &a.PrimeBroker)),
		optional("broker", d.refer(firmKind, &a.Broker)),
		optional("bunched", boolean(&a.Bunched)),
		optional("allowances", a.readAllowances),
		optional("credit_limit", a.readCreditLimit),
		optional("max_order_value", present(&a.MaxOrderValue, ceiling)),
		optional("max_open_orders", whole(&a.MaxOpenOrders, 1, math.MaxUint32)),
		optional("cti", whole(&a.CTI, 1, MaxCTI)),
		optional("takes_delivery", boolean(&a.TakesDelivery)),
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
	a := Account{CTI: UsualCTI}
	if err := readTable(t, a.keys(d)); err != nil {
		return err
	}
	switch {
	case a.ClearingFirm != "" && a.SettlementAgent != "":
		return t.member("settlement_agent").refuse(errors.New("this account also has a clearing_firm, and only one may answer for its credit; keep one"))
	case a.Allowances != nil && a.PrimeBroker == "":
		return t.member("allowances").refuse(errors.New("these are a prime broker's to give; add prime_broker"))
	}
	a.Owner = cmp.Or(a.Owner, a.Name)
	a.Controller = cmp.Or(a.Controller, a.Owner)
	d.file.Accounts = append(d.file.Accounts, a)
	return nil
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
