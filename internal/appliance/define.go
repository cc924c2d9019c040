package appliance

import (
	"fmt"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/risk"
)

// A numbering gives each name the number that it has in the venue, or else the next free one.
type numbering[ID ~uint32] struct {
	ids  map[string]ID
	last ID
}

func (n *numbering[ID]) know(name string, id ID) {
	if n.ids == nil {
		n.ids = map[string]ID{}
	}
	n.ids[name], n.last = id, max(n.last, id)
}

func (n *numbering[ID]) of(name string) ID {
	if _, known := n.ids[name]; !known && name != "" {
		n.know(name, n.last+1)
	}
	return n.ids[name]
}

// A definer writes a venue file as commands.
type definer struct {
	file     *config.File
	at       msg.Time // whose listings are written; 0 writes none
	unlisted []string // symbols for which there is no room

	entered     []entered
	commands    msg.Commands
	known       *directory.Directory
	contracts   numbering[msg.ContractID]
	products    numbering[msg.ProductID]
	firms       numbering[msg.FirmID]
	accounts    numbering[msg.AccountID]
	owners      numbering[msg.OwnerID]
	controllers numbering[msg.ControllerID]
	users       numbering[msg.UserID]
}

func define(f *config.File, known *directory.Directory, at msg.Time) (*definer, error) {
	d := &definer{file: f, known: known, at: at}
	for _, c := range known.Contracts.All() {
		d.contracts.know(c.Name, c.Contract)
	}
	for _, p := range known.Products.All() {
		d.products.know(p.ProductName.String(), p.Product)
	}
	for _, firm := range known.Firms.All() {
		d.firms.know(firm.Name.String(), firm.Firm)
	}
	for _, a := range known.Accounts.All() {
		d.accounts.know(a.Name.String(), a.Account)
		d.owners.know(a.OwnerName.String(), a.Owner)
		d.controllers.know(a.ControllerName.String(), a.Controller)
	}
	for _, u := range known.Users.All() {
		d.users.know(u.Name.String(), u.User)
	}

	l := f.Limits
	*d.commands.SetLimits(theFile) = msg.SetLimits{
		Orders: l.Orders, Levels: l.Levels, Contracts: l.Contracts, Accounts: l.Accounts, Positions: l.Positions, Protections: l.Protections, Deals: l.Deals,
	}
	d.venue(&f.Venue, &f.TimeLimits)
	for i := range f.Rules {
		d.rules(&f.Rules[i])
	}
	for i := range f.Products {
		if err := d.entry(&f.Products[i]); err != nil {
			return nil, err
		}
	}
	d.house()
	d.allFirms(f.Firms)
	for i := range f.Accounts {
		d.account(&f.Accounts[i])
	}
	for i := range f.Users {
		d.user(&f.Users[i])
	}
	if uint32(d.contracts.last) > l.Contracts || uint32(d.accounts.last) > l.Accounts {
		return nil, fmt.Errorf("with those since removed, the venue has had %d contracts and %d accounts; raise limits.contracts and limits.accounts to at least that",
			d.contracts.last, d.accounts.last)
	}
	return d, nil
}

// Fits returns why a venue file could not be loaded into a venue with these names at an instant, or nil.
func Fits(f *config.File, known *directory.Directory, at msg.Time) error {
	_, err := define(f, known, at)
	return err
}

// Names returns the directory that a venue file would give a new venue, less its templates' contracts.
func Names(f *config.File) (*directory.Directory, error) {
	names := new(directory.Directory)
	d, err := define(f, names, 0)
	if err != nil {
		return nil, err
	}
	for c := range d.commands.Run.All() {
		names.Learn(c.Message())
	}
	return names, nil
}

// money converts an amount that config has already bounded. Nil is zero.
func money(n *unit.Number) msg.Amount {
	if n == nil {
		return msg.Amount{}
	}
	amount, _ := risk.AmountOf(n.Decimal())
	return msg.Amount(amount)
}

func (d *definer) venue(v *config.Venue, l *config.TimeLimits) {
	*d.commands.DefineVenue(theFile) = msg.DefineVenue{
		Name: msg.NameOf(v.Name), LEI: msg.LEIOf(v.LEI), Platform: msg.NameOf(v.Platform), Prefix: msg.NameOf(v.Prefix()),
		Repository: msg.NameOf(v.Repository), Currency: msg.CurrencyOf(v.Currency),
		RequestLife: msg.Duration(l.Request), CoreAffirm: msg.Duration(l.CoreAffirm), PortfolioAffirm: msg.Duration(l.PortfolioAffirm),
		BlockWindow: msg.Duration(l.Block), ArrangedWindow: msg.Duration(l.Arranged),
		ReviewWindow: msg.Duration(l.Review), ErrorReviewWindow: msg.Duration(l.ErrorReview), BrokerWindow: msg.Duration(l.BrokerCancel),
		ResubmitWindow: msg.Duration(l.Resubmit), CorrectionWindow: msg.Duration(l.Correct),
	}
}

// allFirms writes the agreements last, since they may name any firm.
func (d *definer) allFirms(firms []config.Firm) {
	for _, f := range firms {
		*d.commands.DefineFirm(theFile) = msg.DefineFirm{
			Firm: d.firms.of(f.Name), Name: msg.NameOf(f.Name), Affiliation: msg.NameOf(f.Group),
			Ineligible: msg.BoolOf(!f.Eligible), Suspended: msg.BoolOf(f.Suspended), NoAgreement: msg.BoolOf(!f.VenueAgreement),
			LEI: msg.LEIOf(f.LEI), Entity: f.Entity, USPerson: msg.BoolOf(f.USPerson), Adviser: msg.BoolOf(f.Adviser), MayBunch: msg.BoolOf(f.MayBunch),
		}
	}
	for _, f := range firms {
		var others []msg.SetAgreementsFirm
		for _, name := range f.Agreements {
			others = append(others, msg.SetAgreementsFirm{Firm: d.firms.of(name)})
		}
		if others != nil {
			d.commands.SetAgreements(theFile, others).Firm = d.firms.of(f.Name)
		}
	}
}

var origins = [...]msg.Origin{config.OriginCustomer: msg.OriginCustomer, config.OriginHouse: msg.OriginHouse}

func (d *definer) account(a *config.Account) {
	id := d.accounts.of(a.Name)
	*d.commands.DefineAccount(theFile) = msg.DefineAccount{
		Account: id, Name: msg.NameOf(a.Name), Owner: d.owners.of(a.Owner), OwnerName: msg.NameOf(a.Owner),
		Controller: d.controllers.of(a.Controller), ControllerName: msg.NameOf(a.Controller), Suspended: msg.BoolOf(a.Suspended),
		Firm: d.firms.of(a.Firm), ClearingFirm: d.firms.of(a.ClearingFirm), SettlementAgent: d.firms.of(a.SettlementAgent), PrimeBroker: d.firms.of(a.PrimeBroker),
		MaxOrderValue: money(a.MaxOrderValue), MaxOpenOrders: a.MaxOpenOrders, CTI: msg.CTI(a.CTI), Origin: origins[a.Origin],
		Broker: d.firms.of(a.Broker), Bunched: msg.BoolOf(a.Bunched),
	}
	credit := d.commands.SetCreditLimit(theFile)
	credit.Account, credit.Limit = id, money(a.CreditLimit)
	if a.UnlimitedCredit {
		credit.Credit = msg.CreditUnlimited
	} else if a.CreditLimit != nil {
		credit.Credit = msg.CreditLimited
	}
	if a.TakesDelivery {
		*d.commands.ApproveDelivery(theFile) = msg.ApproveDelivery{Account: id, Approved: msg.BoolTrue}
	}
	if a.Allowances != nil {
		var list []msg.SetAllowancesAllowance
		for _, allowed := range a.Allowances {
			list = append(list, msg.SetAllowancesAllowance{Product: d.products.of(allowed.Product), MaxQty: msg.Lots(allowed.MaxQty.Lots)})
		}
		*d.commands.SetAllowances(theFile, list) = msg.SetAllowances{Account: id, Narrowed: msg.BoolTrue}
	}
}

func (d *definer) user(u *config.User) {
	var listed []msg.DefineUserAccount
	for _, name := range u.Accounts {
		listed = append(listed, msg.DefineUserAccount{Account: d.accounts.of(name)})
	}
	var sources []msg.DefineUserSource
	for _, p := range u.Sources {
		sources = append(sources, msg.SourceOf(p))
	}
	*d.commands.DefineUser(theFile, listed, sources) = msg.DefineUser{
		User: d.users.of(u.Name), Name: msg.NameOf(u.Name), Firm: d.firms.of(u.Firm), Role: u.Role, Narrowed: msg.BoolOf(u.Accounts != nil),
		Secret: u.SecretSHA256, BinaryLogin: msg.LoginOf(u.BinaryLogin), BinaryPassword: u.BinaryPasswordSHA256,
		MessageRate: u.MessageRate, KeepsOrders: msg.BoolOf(!u.CancelOnDisconnect), Suspended: msg.BoolOf(u.Suspended), DayOrdersOnly: msg.BoolOf(!u.GoodTill),
	}
}
