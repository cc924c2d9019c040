package rest

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

type accountTermsJSON struct {
	Name            string     `json:"name"`
	Firm            string     `json:"firm"`
	Owner           string     `json:"owner"`
	Controller      string     `json:"controller"`
	ClearingFirm    string     `json:"clearing_firm,omitempty"`
	SettlementAgent string     `json:"settlement_agent,omitempty"`
	PrimeBroker     string     `json:"prime_broker,omitempty"`
	Broker          string     `json:"broker,omitempty"`
	Bunched         msg.Bool   `json:"bunched,omitzero"`
	MaxOrderValue   msg.Amount `json:"max_order_value,omitzero"`
	MaxOpenOrders   uint32     `json:"max_open_orders,omitzero"`
	CTI             msg.CTI    `json:"cti"`
	Origin          msg.Origin `json:"origin"`
	Suspended       bool       `json:"suspended"`
	Revoked         bool       `json:"revoked"`
}

var accountRoster = &roster[msg.AccountID, directory.Account, accountTermsJSON]{
	noun:  "account",
	table: func(d *directory.Directory) *directory.Table[msg.AccountID, directory.Account] { return &d.Accounts },
	show:  showAccount,
	fresh: func(id msg.AccountID, name msg.Name) directory.Account {
		return directory.Account{Account: id, Name: name, CTI: config.UsualCTI, Origin: msg.OriginCustomer}
	},
	number:  func(a *directory.Account) msg.AccountID { return a.Account },
	setters: accountSetters,
	define:  defineAccount,
	revoke:  func(a *directory.Account) { a.Disabled = msg.BoolTrue },
	revoked: func(a *directory.Account) bool { return a.Disabled != msg.BoolFalse },
}

func showAccount(d *directory.Directory, a *directory.Account) accountTermsJSON {
	return accountTermsJSON{
		a.Name.String(), d.FirmName(a.Firm), a.OwnerName.String(), a.ControllerName.String(),
		d.FirmName(a.ClearingFirm), d.FirmName(a.SettlementAgent), d.FirmName(a.PrimeBroker), d.FirmName(a.Broker), a.Bunched,
		a.MaxOrderValue, a.MaxOpenOrders, a.CTI, a.Origin, a.Suspended != msg.BoolFalse, a.Disabled != msg.BoolFalse,
	}
}

func accountSetters(d *directory.Directory, a *directory.Account) []setter {
	return []setter{
		{"firm", firmInto(&a.Firm, d)},
		{"owner", nameInto(&a.OwnerName)},
		{"controller", nameInto(&a.ControllerName)},
		{"clearing_firm", firmInto(&a.ClearingFirm, d)},
		{"settlement_agent", firmInto(&a.SettlementAgent, d)},
		{"prime_broker", firmInto(&a.PrimeBroker, d)},
		{"broker", firmInto(&a.Broker, d)},
		{"bunched", flagInto(&a.Bunched, false)},
		{"max_order_value", orDefault(&a.MaxOrderValue, msg.Amount{}, parseCeiling)},
		{"max_open_orders", wholeInto(&a.MaxOpenOrders, 0, math.MaxUint32)},
		{"cti", wholeInto(&a.CTI, config.UsualCTI, config.MaxCTI)},
		{"origin", choiceInto(&a.Origin, msg.OriginCustomer, msg.OriginCustomer, msg.OriginHouse)},
		{"suspended", flagInto(&a.Suspended, false)},
	}
}

// parseCeiling reads an amount in the range of a credit limit, but not zero, which the venue would take for no limit.
func parseCeiling(value any) (msg.Amount, error) {
	m, p := parseCredit(fields{"credit_limit": wordOf(value)})
	if p != nil || m.Limit == (msg.Amount{}) {
		return m.Limit, errors.New("must be a decimal above 0 and below 10^20 with at most 18 decimals, or null for no limit")
	}
	return m.Limit, nil
}

func defineAccount(d *directory.Directory, r *request, a *directory.Account, b *msg.Commands) *problem {
	switch {
	case a.Firm == 0:
		return malformed("firm is needed")
	case a.ClearingFirm != 0 && a.SettlementAgent != 0:
		return malformed("an account has a clearing_firm or a settlement_agent, not both; set the other to null")
	}
	// An account that is bunched already can still be changed or revoked after its firm has lost the right.
	if was := d.Accounts.ByID(a.Account); a.Bunched != msg.BoolFalse && d.Firms.ByID(a.Firm).MayBunch == msg.BoolFalse && (was == nil || was.Bunched == msg.BoolFalse || was.Firm != a.Firm) {
		return conflict(msg.ReasonMayNotBunch.String(), "%q may not bunch orders; set its may_bunch first", d.FirmName(a.Firm))
	}
	for _, u := range d.Users.All() {
		if u.Firm != a.Firm && slices.Contains(u.Accounts, msg.DefineUserAccount{Account: a.Account}) {
			return conflict("account_listed", "the user %q of %q has this among its accounts; change that user first", u.Name, d.FirmName(u.Firm))
		}
	}
	a.OwnerName = cmp.Or(a.OwnerName, a.Name)
	a.ControllerName = cmp.Or(a.ControllerName, a.OwnerName)
	all := d.Accounts.All()
	a.Owner = numberByName(all, a.OwnerName, func(a *directory.Account) (msg.Name, msg.OwnerID) { return a.OwnerName, a.Owner })
	a.Controller = numberByName(all, a.ControllerName, func(a *directory.Account) (msg.Name, msg.ControllerID) { return a.ControllerName, a.Controller })
	*b.DefineAccount(r.party()) = *a
	return nil
}

// numberByName returns the number that an owner or controller has in any account, or else the next free one.
func numberByName[ID ~uint32](accounts []*directory.Account, wanted msg.Name, of func(*directory.Account) (msg.Name, ID)) ID {
	var last ID
	for _, a := range accounts {
		name, id := of(a)
		if name == wanted {
			return id
		}
		last = max(last, id)
	}
	return last + 1
}
