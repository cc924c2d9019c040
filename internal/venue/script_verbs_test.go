package venue_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A verb reads its arguments, and appends commands to s.next or prints.
var verbs = map[string]func(s *script, a *args){
	"buy":     func(s *script, a *args) { s.enter(a, msg.SideBuy) },
	"sell":    func(s *script, a *args) { s.enter(a, msg.SideSell) },
	"cancel":  (*script).cancel,
	"reduce":  func(s *script, a *args) { s.change(a, msg.ChangeReduce) },
	"amend":   func(s *script, a *args) { s.change(a, msg.ChangeAmend) },
	"replace": func(s *script, a *args) { s.change(a, msg.ChangeReplace) },
	"cross":   (*script).cross,

	"quote":            (*script).quote,
	"mass-cancel":      (*script).massCancel,
	"kill":             (*script).kill,
	"protect":          (*script).protect,
	"reset-protection": (*script).resetProtection,
	"log-in":           func(s *script, a *args) { s.next.OpenSession(s.sender(a)) },
	"log-out":          func(s *script, a *args) { s.next.CloseSession(s.sender(a)) },

	// The venue sees at and before, which is one nanosecond earlier, but learns of time only from the next command.
	"at":     func(s *script, a *args) { s.tickAt(a.instant(a.next())) },
	"before": func(s *script, a *args) { s.tickAt(a.instant(a.next()) - 1) },
	"time":   func(s *script, a *args) { s.next.Time = a.instant(a.next()) },

	"product":         (*script).defineProduct,
	"schedule":        (*script).setSchedule,
	"hours":           (*script).setHours,
	"price-limits":    (*script).setPriceLimits,
	"position-limits": (*script).setPositionLimits,
	"halt":            func(s *script, a *args) { s.setHalt(a, msg.BoolFalse) },
	"resume":          func(s *script, a *args) { s.setHalt(a, msg.BoolTrue) },
	"opening":         func(s *script, a *args) { s.setPrice(a, msg.PriceKindOpening) },
	"settlement":      func(s *script, a *args) { s.setPrice(a, msg.PriceKindSettlement) },
	"rate":            (*script).setReferenceRate,
	"exchange-rate":   (*script).setExchangeRate,
	"announce":        (*script).announce,
	"restrict":        (*script).restrict,
	"guarantee":       (*script).setGuarantee,
	"allow":           (*script).setAllowances,

	"firm":       (*script).defineFirm,
	"limits":     (*script).setLimits,
	"contract":   (*script).defineContract,
	"account":    (*script).defineAccount,
	"user":       (*script).defineUser,
	"set-credit": (*script).setCredit,
	"day":        func(s *script, a *args) { s.next.NewDay(s.sender(a)).Date = msg.Date(a.integer(a.next())) },
	"restart":    func(s *script, a *args) { s.next.Restart(s.sender(a)).CancelOrders = msg.BoolOf(!a.flag("keep")) },

	"show":            func(s *script, a *args) { s.shown[a.next()] = true },
	"depth":           (*script).printDepth,
	"order":           (*script).printOrder,
	"credit":          (*script).printCredit,
	"positions":       (*script).printPositions,
	"usage":           (*script).printUsage,
	"state":           (*script).printState,
	"prices":          (*script).printPrices,
	"large-positions": (*script).printLargePositions,
}

// sender reads by=USER and via=CHANNEL. A user who was never defined gets a number that the venue does not know.
func (s *script) sender(a *args) msg.Party {
	name := a.option("by", "")
	if name == "" {
		return itself
	}
	return msg.Party{User: msg.UserID(s.users.refer(name)), Channel: choice(a, "via", msg.ChannelHTTP)}
}

// contract reads in=SYMBOL.
func (s *script) contract(a *args) msg.ContractID {
	return msg.ContractID(s.contracts.find(a.option("in", "X")))
}

// order reads an order's name, and defines its account if that is new.
func (s *script) order(a *args) (msg.AccountID, msg.ClientID) {
	account, id, found := strings.Cut(a.next(), "/")
	if !found {
		id = account
	}
	if s.accounts.find(account) == 0 {
		s.defineAccount(&args{t: s.t, line: a.line, words: []string{account, "credit=unlimited"}})
	}
	return msg.AccountID(s.accounts.find(account)), msg.ClientIDOf(id)
}

// buy|sell ORDER QTY@PRICE|QTY@market [stop= display= tif= expires= self= cti= origin= post-only]
func (s *script) enter(a *args, side msg.Side) {
	m := msg.NewOrder{
		Side: side, Contract: s.contract(a), Display: msg.Lots(a.number("display", 0)), TIF: choice(a, "tif", msg.TIFDay),
		SelfTrade: choice(a, "self", msg.SelfTradeCancelIncoming), CTI: msg.CTI(a.number("cti", 0)), Origin: choice(a, "origin", msg.OriginDefault),
		Expires: a.time("expires"),
	}
	m.Account, m.ClientID = s.order(a)
	var price string
	if m.Qty, price = a.sizeAt(); price == "market" {
		m.OrderType = msg.OrderTypeMarket
	} else {
		m.Price = msg.Price(a.integer(price))
	}
	if stop := a.option("stop", ""); stop != "" {
		m.OrderType, m.StopPrice = msg.OrderTypeStopLimit, msg.Price(a.integer(stop))
		if price == "market" {
			m.OrderType = msg.OrderTypeStop
		}
	}
	if a.flag("post-only") {
		m.Flags = msg.FlagPostOnly
	}
	*s.next.NewOrder(s.sender(a)) = m
}

// cancel ORDER
func (s *script) cancel(a *args) {
	account, id := s.order(a)
	*s.next.CancelOrder(s.sender(a)) = msg.CancelOrder{Account: account, ClientID: id}
}

// reduce ORDER QTY, and amend|replace ORDER QTY|QTY@PRICE|@PRICE
func (s *script) change(a *args, change msg.Change) {
	m := msg.ChangeOrder{Change: change, Keep: msg.KeepPrice | msg.KeepQty, Contract: msg.ContractID(s.contracts.find(a.option("in", "")))}
	m.Account, m.ClientID = s.order(a)
	qty, price, _ := strings.Cut(a.next(), "@")
	if qty != "" {
		m.Qty, m.Keep = msg.Lots(a.integer(qty)), m.Keep&^msg.KeepQty
	}
	if price != "" {
		m.Price, m.Keep = msg.Price(a.integer(price)), m.Keep&^msg.KeepPrice
	}
	*s.next.ChangeOrder(s.sender(a)) = m
}

// limits [orders= levels= contracts= accounts= positions= protections= deals=]
func (s *script) setLimits(a *args) {
	limit := func(key string) uint32 { return uint32(a.number(key, 64)) }
	*s.next.SetLimits(s.sender(a)) = msg.SetLimits{
		Orders: limit("orders"), Levels: limit("levels"), Contracts: limit("contracts"), Accounts: limit("accounts"), Positions: limit("positions"),
		Protections: limit("protections"), Deals: limit("deals"),
	}
}

// contract SYMBOLS [product= tick= lot= size= margin= quoted= min-qty= min-price= max-qty= max-value= expires= maturity= near= far= required size-increase-keeps-priority disabled]
func (s *script) defineContract(a *args) {
	symbols := a.symbols()
	from, product := s.sender(a), a.option("product", symbols[0])
	m := msg.DefineContract{
		Product: msg.ProductID(s.products.number(product)), ProductName: msg.NameOf(product),
		Tick: a.factor("tick"), Lot: a.factor("lot"), ContractSize: a.factor("size"), MarginRate: a.factor("margin"),
		Quoted: choice(a, "quoted", msg.QuotedAsPrice), MaxOrderValue: a.money("max-value"),
		MinQty: msg.Lots(a.number("min-qty", 0)), MaxOrderQty: msg.Lots(a.number("max-qty", 0)), MinPrice: msg.Price(a.number("min-price", math.MinInt64)),
		Required: msg.BoolOf(a.flag("required")), Expires: a.time("expires"), Maturity: a.time("maturity"),
		Near: msg.ContractID(s.contracts.refer(a.option("near", ""))), Far: msg.ContractID(s.contracts.refer(a.option("far", ""))),
		SizeIncreaseKeepsPriority: msg.BoolOf(a.flag("size-increase-keeps-priority")), Disabled: msg.BoolOf(a.flag("disabled")),
	}
	for _, symbol := range symbols {
		m.Contract, m.Symbol = msg.ContractID(s.contracts.number(symbol)), msg.NameOf(symbol)
		*s.next.DefineContract(from) = m
	}
}

// account NAME [credit= owner= controller= firm= clearing= agent= broker= max-value= max-orders= cti= origin= arranger= bunched suspended disabled]
func (s *script) defineAccount(a *args) {
	name := a.next()
	id, from := msg.AccountID(s.accounts.number(name)), s.sender(a)
	*s.next.DefineAccount(from) = msg.DefineAccount{
		Account: id, Name: msg.NameOf(name), Owner: msg.OwnerID(s.owners.number(a.option("owner", name))),
		Firm: msg.FirmID(s.firms.number(a.option("firm", name))), ClearingFirm: msg.FirmID(s.firms.number(a.option("clearing", ""))),
		MaxOrderValue: a.money("max-value"), CTI: msg.CTI(a.number("cti", 4)), Origin: choice(a, "origin", msg.OriginCustomer),
		SettlementAgent: msg.FirmID(s.firms.number(a.option("agent", ""))), PrimeBroker: msg.FirmID(s.firms.number(a.option("broker", ""))),
		Controller: msg.ControllerID(s.owners.number(a.option("controller", ""))), MaxOpenOrders: uint32(a.number("max-orders", 0)),
		Broker: msg.FirmID(s.firms.number(a.option("arranger", ""))), Bunched: msg.BoolOf(a.flag("bunched")),
		Suspended: msg.BoolOf(a.flag("suspended")), Disabled: msg.BoolOf(a.flag("disabled")),
	}
	if limit := a.option("credit", ""); limit != "" {
		*s.next.SetCreditLimit(from) = creditLimit(a, id, limit)
	}
}

// set-credit ACCOUNT AMOUNT|unlimited|none
func (s *script) setCredit(a *args) {
	id := msg.AccountID(s.accounts.find(a.next()))
	limit := creditLimit(a, id, a.next())
	*s.next.SetCreditLimit(s.sender(a)) = limit
}

func creditLimit(a *args, id msg.AccountID, limit string) msg.SetCreditLimit {
	switch limit {
	case "none":
		return msg.SetCreditLimit{Account: id, Credit: msg.CreditNone}
	case "unlimited":
		return msg.SetCreditLimit{Account: id, Credit: msg.CreditUnlimited}
	}
	return msg.SetCreditLimit{Account: id, Credit: msg.CreditLimited, Limit: amountOf(a.decimal(limit))}
}

// user NAME [role= firm= accounts=A,B keeps-orders day-orders-only suspended]
func (s *script) defineUser(a *args) {
	name := a.next()
	var listed []msg.DefineUserAccount
	for _, account := range a.list("accounts", "") {
		listed = append(listed, msg.DefineUserAccount{Account: msg.AccountID(s.accounts.find(account))})
	}
	*s.next.DefineUser(s.sender(a), listed, nil) = msg.DefineUser{
		User: msg.UserID(s.users.number(name)), Name: msg.NameOf(name), Firm: msg.FirmID(s.firms.number(a.option("firm", ""))),
		Role: choice(a, "role", msg.RoleTrader), Narrowed: msg.BoolOf(listed != nil), KeepsOrders: msg.BoolOf(a.flag("keeps-orders")),
		DayOrdersOnly: msg.BoolOf(a.flag("day-orders-only")), Suspended: msg.BoolOf(a.flag("suspended")),
	}
}

// depth prints "depth BIDS | OFFERS", each best first.
func (s *script) printDepth(a *args) {
	id, words := s.contract(a), []string{"depth"}
	for _, side := range sides {
		for _, level := range s.depth(id, side) {
			words = append(words, fmt.Sprintf("%d@%d", level.Qty, level.Price))
		}
		words = append(words, "|")
	}
	s.printf("%s", strings.Join(words[:len(words)-1], " "))
}

// order ORDER
func (s *script) printOrder(a *args) {
	account, id := s.order(a)
	if o, ok := s.Order(account, &id); ok {
		s.printf("order %s %d@%d shown %d filled %d", s.orderName(account, id), o.Qty, o.Price, o.Shown, o.Filled)
	} else {
		s.printf("order %s is not live", s.orderName(account, id))
	}
}

// credit ACCOUNT
func (s *script) printCredit(a *args) {
	name := a.next()
	credit, _ := s.account(msg.AccountID(s.accounts.find(name)))
	held, used := credit.Figures()
	s.printf("credit %s held %s used %s", name, held, used)
}

// positions ACCOUNT
func (s *script) printPositions(a *args) {
	name := a.next()
	_, holdings := s.account(msg.AccountID(s.accounts.find(name)))
	slices.SortFunc(holdings, func(x, y venue.Holding) int { return cmp.Compare(x.Contract, y.Contract) })
	for _, h := range holdings {
		s.printf("position %s %s net %d buying %d selling %d", name, s.contracts.name(uint32(h.Contract)), h.Net, h.Open[0], h.Open[1])
	}
}

func (s *script) printUsage(*args) {
	_, inUse := s.Usage()
	s.printf("usage orders %d levels %d positions %d", inUse.Orders, inUse.Levels, inUse.Positions)
}
