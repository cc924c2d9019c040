package appliance

import (
	"fmt"
	"math"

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
	commands  msg.Commands
	known     *directory.Directory
	contracts numbering[msg.ContractID]
	products  numbering[msg.ProductID]
	firms     numbering[msg.FirmID]
	accounts  numbering[msg.AccountID]
	owners    numbering[msg.OwnerID]
	users     numbering[msg.UserID]
}

func define(f *config.File, known *directory.Directory) (*msg.Commands, error) {
	d := &definer{known: known}
	for _, c := range known.Contracts.All() {
		d.contracts.know(c.Name, c.Contract)
		d.products.know(c.ProductName.String(), c.Product)
	}
	for _, firm := range known.Firms.All() {
		d.firms.know(firm.Name.String(), firm.Firm)
	}
	for _, a := range known.Accounts.All() {
		d.accounts.know(a.Name.String(), a.Account)
		d.owners.know(a.OwnerName.String(), a.Owner)
	}
	for _, u := range known.Users.All() {
		d.users.know(u.Name.String(), u.User)
	}

	l := f.Limits
	*d.commands.SetLimits(theFile) = msg.SetLimits{
		Orders: l.Orders, Levels: l.Levels, Contracts: l.Contracts, Accounts: l.Accounts, Positions: l.Positions, Protections: l.Protections,
	}
	for i := range f.Products {
		if err := d.product(&f.Products[i]); err != nil {
			return nil, fmt.Errorf("product %q: %w", f.Products[i].Symbol, err)
		}
	}
	for _, firm := range f.Firms {
		*d.commands.DefineFirm(theFile) = msg.DefineFirm{Firm: d.firms.of(firm.Name), Name: msg.NameOf(firm.Name), Affiliation: msg.NameOf(firm.Group)}
	}
	for i := range f.Accounts {
		d.account(&f.Accounts[i])
	}
	for i := range f.Users {
		if err := d.user(&f.Users[i]); err != nil {
			return nil, fmt.Errorf("user %q: %w", f.Users[i].Name, err)
		}
	}
	if uint32(d.contracts.last) > l.Contracts || uint32(d.accounts.last) > l.Accounts {
		return nil, fmt.Errorf("with those since removed, the venue has had %d contracts and %d accounts; raise limits.contracts and limits.accounts to at least that",
			d.contracts.last, d.accounts.last)
	}
	return &d.commands, nil
}

// Fits returns why a venue file could not be loaded into a venue with these names, or nil.
func Fits(f *config.File, known *directory.Directory) error {
	_, err := define(f, known)
	return err
}

// Names returns the directory that a venue file would give a new venue.
func Names(f *config.File) (*directory.Directory, error) {
	names := new(directory.Directory)
	commands, err := define(f, names)
	if err != nil {
		return nil, err
	}
	for c := range commands.Run.All() {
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

func factor(key string, n unit.Number) (msg.Decimal, error) {
	if n.Sign() == 0 {
		return msg.Decimal{}, nil
	}
	step, err := unit.NewStep(n)
	if err != nil {
		return msg.Decimal{}, fmt.Errorf("%s: %w", key, err)
	}
	return directory.DecimalOf(step), nil
}

var quotings = [...]msg.Quoted{config.QuotedAsPrice: msg.QuotedAsPrice, config.QuotedAsRate: msg.QuotedAsRate, config.QuotedAsSpread: msg.QuotedAsSpread}

func (d *definer) product(p *config.Product) (err error) {
	if c := d.known.Contracts.ByName(p.Symbol); c != nil && (c.TickStep != p.Tick || c.LotStep != p.Lot) {
		return fmt.Errorf("the journal has it with tick %s and lot %s, which cannot change; restore them, or list the new terms under a new symbol", c.TickStep, c.LotStep)
	}
	m := d.commands.DefineContract(theFile)
	*m = msg.DefineContract{
		Contract: d.contracts.of(p.Symbol), Symbol: msg.NameOf(p.Symbol), Product: d.products.of(p.Product), ProductName: msg.NameOf(p.Product),
		Tick: directory.DecimalOf(p.Tick), Lot: directory.DecimalOf(p.Lot), Quoted: quotings[p.QuotedAs],
		MinQty: msg.Lots(p.MinQtyLots), MaxOrderQty: msg.Lots(p.MaxOrderQtyLots), MaxOrderValue: money(p.MaxOrderValue), MinPrice: math.MinInt64,
		SizeIncreaseKeepsPriority: msg.BoolOf(p.SizeIncreaseKeepsPriority), Required: msg.BoolOf(p.Required),
	}
	if p.MinPrice != nil {
		m.MinPrice = msg.Price(p.MinPriceTicks)
	}
	if _, fits := risk.NewTerms(p.Tick.Decimal(), p.Lot.Decimal(), p.ContractSize.Decimal(), p.MarginRate.Decimal(), m.Quoted != msg.QuotedAsPrice); !fits {
		return fmt.Errorf("one tick of one lot is worth more than can be counted; lower tick, lot, contract_size or margin_rate")
	}
	if m.ContractSize, err = factor("contract_size", p.ContractSize); err == nil {
		m.MarginRate, err = factor("margin_rate", p.MarginRate)
	}
	return err
}

var origins = [...]msg.Origin{config.OriginCustomer: msg.OriginCustomer, config.OriginHouse: msg.OriginHouse}

func (d *definer) account(a *config.Account) {
	id := d.accounts.of(a.Name)
	*d.commands.DefineAccount(theFile) = msg.DefineAccount{
		Account: id, Name: msg.NameOf(a.Name), Owner: d.owners.of(a.Owner), OwnerName: msg.NameOf(a.Owner),
		Firm: d.firms.of(a.Firm), ClearingFirm: d.firms.of(a.ClearingFirm),
		MaxOrderValue: money(a.MaxOrderValue), CTI: msg.CTI(a.CTI), Origin: origins[a.Origin],
	}
	credit := d.commands.SetCreditLimit(theFile)
	credit.Account, credit.Limit = id, money(a.CreditLimit)
	if a.UnlimitedCredit {
		credit.Credit = msg.CreditUnlimited
	} else if a.CreditLimit != nil {
		credit.Credit = msg.CreditLimited
	}
}

var roles = [...]msg.Role{
	config.RoleTrader: msg.RoleTrader, config.RoleOperator: msg.RoleOperator, config.RoleClearing: msg.RoleClearing,
	config.RoleViewer: msg.RoleViewer, config.RoleDropCopy: msg.RoleDropCopy,
}

// maxListedAccounts keeps a user's definition within one message.
const maxListedAccounts = 15_000

func (d *definer) user(u *config.User) error {
	if len(u.Accounts) > maxListedAccounts {
		return fmt.Errorf("accounts lists %d names, and the limit is %d; leave it out to allow all of the firm's", len(u.Accounts), maxListedAccounts)
	}
	var listed []msg.DefineUserAccount
	for _, name := range u.Accounts {
		listed = append(listed, msg.DefineUserAccount{Account: d.accounts.of(name)})
	}
	var sources []msg.DefineUserSource
	for _, p := range u.Sources {
		sources = append(sources, msg.SourceOf(p))
	}
	*d.commands.DefineUser(theFile, listed, sources) = msg.DefineUser{
		User: d.users.of(u.Name), Name: msg.NameOf(u.Name), Firm: d.firms.of(u.Firm), Role: roles[u.Role], Narrowed: msg.BoolOf(u.Accounts != nil),
		Secret: u.SecretSHA256, BinaryLogin: msg.LoginOf(u.BinaryLogin), BinaryPassword: u.BinaryPasswordSHA256,
		MessageRate: u.MessageRate, KeepsOrders: msg.BoolOf(!u.CancelOnDisconnect),
	}
	return nil
}
