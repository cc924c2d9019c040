package fix_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// REQ is required and cleared, and PER permitted and not. BETA is a swap dealer, so it reports.
const dealingFile = `
products = [
  {symbol = "REQ", tick = "1", required = true, clearing = "cleared", block_size = "10000"},
  {symbol = "PER", tick = "0.5", clearing = "uncleared"},
  %s
]
firms = [
  {name = "ALPHA", agreements = ["BETA", "GAMMA", "PRIME"]}, {name = "BETA", entity = "dealer"}, {name = "GAMMA"}, {name = "DELTA"},
  {name = "CLEAR"}, {name = "PRIME"}, {name = "VOICE"},
]
accounts = [
  {name = "A1", firm = "ALPHA", clearing_firm = "CLEAR", broker = "VOICE", credit_limit = "unlimited"},
  {name = "A2", firm = "ALPHA", clearing_firm = "CLEAR", credit_limit = "unlimited"},
  {name = "B1", firm = "BETA", clearing_firm = "BETA", broker = "VOICE", credit_limit = "unlimited"},
  {name = "G1", firm = "GAMMA", clearing_firm = "GAMMA", credit_limit = "unlimited"},
  {name = "D1", firm = "DELTA", clearing_firm = "DELTA", prime_broker = "PRIME", credit_limit = "unlimited"},
]
users = [
  {name = "alpha", secret = "alpha-secret", role = "trader", firm = "ALPHA", accounts = ["A1"]},
  {name = "mate", secret = "mate-secret", role = "trader", firm = "ALPHA", accounts = ["A1"]},
  {name = "apart", secret = "apart-secret", role = "trader", firm = "ALPHA", accounts = ["A2"]},
  {name = "beta", secret = "beta-secret", role = "trader", firm = "BETA", cancel_on_disconnect = false},
  {name = "gamma", secret = "gamma-secret", role = "trader", firm = "GAMMA"},
  {name = "delta", secret = "delta-secret", role = "trader", firm = "DELTA"},
  {name = "copy", secret = "copy-secret", role = "drop_copy", firm = "ALPHA"},
  {name = "prime", secret = "prime-secret", role = "prime_broker", firm = "PRIME"},
  {name = "voice", secret = "voice-secret", role = "broker", firm = "VOICE"},
  {name = "desk", secret = "desk-secret", role = "desk"},
  {name = "boss", secret = "boss-secret", role = "operator"},
]
[venue]
swap_prefix = "SEF"
repository = "VAULT"
` + venueSettings

// switchLegs buys one product and sells the other.
const switchLegs = "55=[N/A]|54=B|555=2|600=REQ|624=1|687=5|600=PER|624=2|687=3|683=2|688=TEXT|689=price=4.5|688=TEXT|689=terms=act/360"

func startDealing(t *testing.T) *venue {
	v := start(t, setup{file: dealingFile})
	v.moveTo(0)
	return v
}

func stipulate(values ...string) string {
	return fmt.Sprintf("232=%d|233=TEXT|234=%s", len(values), strings.Join(values, "|233=TEXT|234="))
}

func contras(firms ...string) string {
	return fmt.Sprintf("453=%d|448=%s|447=D|452=17", len(firms), strings.Join(firms, "|447=D|452=17|448="))
}

func request(id, terms string, to ...string) string {
	return fmt.Sprintf("35=R|131=%s|146=1|%s|%s", id, terms, contras(to...))
}

func hit(quote string) string { return "35=AJ|693=hit|694=1|117=" + quote }

// block reports buying REQ at 100.
func block(id, qty, from string) string {
	return fmt.Sprintf("35=AE|571=%s|828=1|570=N|55=REQ|32=%s|31=100|552=1|54=1|37=NONE|%s", id, qty, contras(from))
}

// says expects a message with exactly these fields after its header.
func (c *client) says(want string) {
	c.t.Helper()
	if got := c.next().without("8", "9", "49", "56", "34", "52", "10"); got != want+"|" {
		c.t.Fatalf("%s got\n%s, want\n%s", c.user, got, want)
	}
}

// refused expects a refusal that gives a cause.
func (c *client) refused(message, pattern, cause string) {
	c.t.Helper()
	if r := c.ask(message, pattern); !strings.Contains(r.get(58), cause) {
		c.t.Fatalf("%s got %s, want it to say %q", c.user, r, cause)
	}
}

// fact returns a public trade as the register would have it.
func (v *venue) fact(trade msg.TradeID, symbol, buyer, seller string, qty msg.Lots, price msg.Price, kind msg.TradeKind) msg.ReviseTrade {
	names := v.Venue.Directory
	return msg.ReviseTrade{
		Trade: trade, ExecutedAt: at(0), Price: price, Qty: qty, Contract: names.Contracts.ByName(symbol).Contract, TradeKind: kind,
		BuyAccount: names.Accounts.ByName(buyer).Account, SellAccount: names.Accounts.ByName(seller).Account, Priced: msg.BoolTrue, Public: msg.BoolTrue,
	}
}

// revise has the operator revise a trade. An adjustment or a correction is to 90 ticks.
func (v *venue) revise(how msg.Revision, trade msg.ReviseTrade) {
	v.do(func(b *msg.Commands) {
		*b.Revise(v.operator(), []msg.ReviseTrade{trade}, nil) = msg.Revise{ReadAt: at(0), Revision: how, Price: 90, Why: msg.TextOf("a slip")}
	})
}
