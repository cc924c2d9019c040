package bench

import (
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

// A market is the shape of a venue, and how a workload's orders are spread over it.
type market struct {
	accounts  uint64 // an even number: half buy and half sell, so self-trade prevention is checked but changes no trade
	contracts uint64
	rules     bool // every pre-trade check is on, with limits that the workload never reaches
	orders    int  // the most that can rest
	levels    int
}

// usualMarket is where the workload runs unless a suite varies it.
var usualMarket = market{accounts: 16, contracts: 1, rules: true, orders: 10 * standingOrders, levels: 10 * standingOrders}

const (
	productRules = `min_price = "0.01"
min_qty = "1"
max_order_qty = "1000"
max_order_value = "1e6"
opening_price = "1000"
price_band = "10%"
daily_limit = "50%"
halts = [{ move = "25%", pause = "2m" }, { move = "10%", pause = "3m" }]
position_limit = "1e12"
primary_limit = "1e11"
reportable = "1e10"
accountability = "1e10"
clearing = "cleared"
`
	accountRules = `credit_limit = "1e18"
max_order_value = "1e6"
max_open_orders = 100_000_000
clearing_firm = "CLEARER"
`
	venueHead = `[venue]
ack = %q

[listen]
http = ":0"
binary = ":0"

[limits]
orders = %d
levels = %d
contracts = %d
accounts = %d

%s
[[firms]]
name = "MAKERS"
[[firms]]
name = "CLEARER"

[[users]]
name = "maker"
role = "trader"
firm = "MAKERS"
secret = %q
binary_login = %q
binary_password = %q
`
	login = "MAKER"
	// spare is room for the accounts and contracts that a suite adds.
	spare = 16
)

// A venueFile is the text of one, with its trader's fresh secrets.
type venueFile struct{ text, secret, password string }

func (m market) file(ack config.Ack, settings config.Tuning) venueFile {
	f := venueFile{secret: rand.Text(), password: rand.Text()[:soup.PasswordBytes]}
	var text strings.Builder
	fmt.Fprintf(&text, venueHead, ack, m.orders, m.levels, m.contracts+spare, m.accounts+spare, settings.TOML(), f.secret, login, f.password)
	product, account := "", "credit_limit = \"unlimited\"\n"
	if m.rules {
		product, account = productRules, accountRules
	}
	for i := range m.contracts {
		fmt.Fprintf(&text, "[[products]]\nsymbol = \"C%d\"\ntick = \"0.01\"\n%s", i, product)
	}
	for i := range m.accounts {
		fmt.Fprintf(&text, "[[accounts]]\nname = \"A%d\"\nfirm = \"MAKERS\"\n%s", i, account)
	}
	f.text = text.String()
	return f
}

// scatter picks one of n for an order, in no pattern that a prefetcher could follow.
func scatter(id bare.OrderID, multiplier, n uint64) uint64 {
	return (uint64(id) * multiplier >> 32) * n >> 32
}

func (m market) contractOf(id bare.OrderID) uint64 {
	return scatter(id, 0x9e3779b97f4a7c15, m.contracts)
}

// encode appends a workload message as the command that the account's trader would send.
func (m market) encode(b *msg.Commands, w *bare.Message) {
	perSide := m.accounts / 2
	account := msg.AccountID(1 + scatter(w.ID, 0xd6e8feb86659fd93, perSide) + perSide*uint64(w.Side))
	from := msg.Party{User: 1, Channel: msg.ChannelFlow}
	request := msg.RequestID(w.Seq + 1)
	var id msg.ClientID
	strconv.AppendUint(id[:0], uint64(w.ID), 10)
	switch w.Action {
	case bare.New:
		o := b.NewOrder(from)
		o.Request, o.Account, o.Contract, o.ClientID = request, account, msg.ContractID(1+m.contractOf(w.ID)), id
		o.Side, o.Price, o.Qty, o.TIF = msg.SideBuy+msg.Side(w.Side), w.Price, book.Lots(w.Qty), msg.TIF(w.IOC)*msg.TIFIOC
	case bare.Cancel:
		o := b.CancelOrder(from)
		o.Request, o.Account, o.ClientID = request, account, id
	default:
		o := b.ChangeOrder(from)
		o.Request, o.Account, o.ClientID, o.Change, o.Price, o.Qty = request, account, id, msg.ChangeReplace, w.Price, book.Lots(w.Qty)
	}
}
