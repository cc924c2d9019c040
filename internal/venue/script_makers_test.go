package venue_test

import (
	"fmt"
	"strings"

	"github.com/outcry/outcry/internal/msg"
)

// symbols reads SYMBOL, or C1..C9 for a run of them.
func (a *args) symbols() (symbols []string) {
	first, last, run := strings.Cut(a.next(), "..")
	if !run {
		return []string{first}
	}
	for n := a.integer(first[1:]); n <= a.integer(last[1:]); n++ {
		symbols = append(symbols, fmt.Sprint(first[:1], n))
	}
	return symbols
}

// quoteSide reads QTY@PRICE, or "-" for a size of zero.
func (a *args) quoteSide() (msg.Lots, msg.Price) {
	if len(a.words) > 0 && a.words[0] == "-" {
		a.next()
		return 0, 0
	}
	qty, price := a.sizeAt()
	return qty, msg.Price(a.integer(price))
}

// quote ACCOUNT [SYMBOLS BID OFFER]... [self= post-only]
func (s *script) quote(a *args) {
	from, m := s.sender(a), msg.MassQuote{SelfTrade: choice(a, "self", msg.SelfTradeCancelIncoming)}
	if a.flag("post-only") {
		m.Flags = msg.FlagPostOnly
	}
	m.Account, _ = s.order(a)
	var pairs []msg.MassQuotePair
	for len(a.words) > 0 {
		var pair msg.MassQuotePair
		symbols := a.symbols()
		pair.BidQty, pair.BidPrice = a.quoteSide()
		pair.AskQty, pair.AskPrice = a.quoteSide()
		for _, symbol := range symbols {
			pair.Contract = msg.ContractID(s.contracts.refer(symbol))
			pairs = append(pairs, pair)
		}
	}
	*s.next.MassQuote(from, pairs) = m
}

// mass-cancel [account= product= in= side=]
func (s *script) massCancel(a *args) {
	*s.next.MassCancel(s.sender(a)) = msg.MassCancel{
		Account: msg.AccountID(s.accounts.refer(a.option("account", ""))), Product: msg.ProductID(s.products.refer(a.option("product", ""))),
		Contract: msg.ContractID(s.contracts.refer(a.option("in", ""))), Side: choice(a, "side", msg.SideNone),
	}
}

// kill [account= firm= reset]
func (s *script) kill(a *args) {
	*s.next.KillSwitch(s.sender(a)) = msg.KillSwitch{
		Account: msg.AccountID(s.accounts.refer(a.option("account", ""))), Firm: msg.FirmID(s.firms.refer(a.option("firm", ""))),
		Reset: msg.BoolOf(a.flag("reset")),
	}
}

// protect ACCOUNT PRODUCT [window= qty= fills= delta=]
func (s *script) protect(a *args) {
	account, _ := s.order(a)
	product := msg.ProductID(s.products.refer(a.next()))
	*s.next.SetProtection(s.sender(a)) = msg.SetProtection{
		Account: account, Product: product, Window: msg.Duration(a.instant(a.option("window", "100"))),
		MaxQty: msg.Lots(a.number("qty", 0)), MaxFills: uint32(a.number("fills", 0)), MaxDelta: msg.Lots(a.number("delta", 0)),
	}
}

// reset-protection ACCOUNT PRODUCT
func (s *script) resetProtection(a *args) {
	account, _ := s.order(a)
	product := msg.ProductID(s.products.refer(a.next()))
	*s.next.ResetProtection(s.sender(a)) = msg.ResetProtection{Account: account, Product: product}
}
