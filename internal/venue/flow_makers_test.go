package venue_test

import "github.com/outcry/outcry/internal/msg"

// The users of a flow. Every account belongs to the traders' firm.
const (
	flowTrader msg.UserID = 1 + iota
	flowKeeper            // a trader whose orders outlast its sessions
	flowClearer
	flowOperator
)

func (f *flow) product() msg.ProductID { return pick[msg.ProductID](f, 1, 1, 1, 2) }

// maker favours two accounts, so that their quotes fill often enough to trip.
func (f *flow) maker() msg.AccountID { return pick(f, 1, 2, f.account()) }

// makerStep writes one of the market makers' commands.
func (f *flow) makerStep(from msg.Party, request msg.RequestID) {
	switch n := f.IntN(100); {
	case n < 42:
		f.massQuote(from, request)
	case n < 52: // an order that is likely to meet several quotes
		*f.out.NewOrder(from) = msg.NewOrder{
			Request: request, Account: f.account(), Contract: 1, ClientID: f.id(), Side: pick(f, sides[:]...), Qty: msg.Lots(5 + f.IntN(12)),
			OrderType: msg.OrderTypeMarket, TIF: msg.TIFFOK, SelfTrade: msg.SelfTradeCancelResting,
		}
	case n < 62:
		*f.out.ChangeOrder(from) = msg.ChangeOrder{
			Request: request, Account: f.maker(), ClientID: msg.QuoteID(f.at, pick(f, sides[:]...)),
			Price: f.price(), Qty: f.qty(), Change: pick(f, msg.ChangeAmend, msg.ChangeReplace),
		}
	case n < 68:
		*f.out.SetProtection(from) = msg.SetProtection{
			Request: request, Account: f.maker(), Product: f.product(), Window: f.span(pick(f, 0, 3, 10, 30, 200)),
			MaxQty: pick[msg.Lots](f, 0, 8, 20), MaxDelta: pick[msg.Lots](f, 0, 6, 12), MaxFills: f.Uint32N(5),
		}
	case n < 80:
		*f.out.ResetProtection(from) = msg.ResetProtection{Request: request, Account: f.maker(), Product: f.product()}
	case n < 84:
		*f.out.MassCancel(f.anyone(from)) = msg.MassCancel{
			Request: request, Account: pick(f, 0, f.account()), Product: pick(f, 0, f.product()),
			Contract: pick(f, 0, f.contract()), Side: pick(f, msg.SideNone, msg.SideBuy, msg.SideSell),
		}
	case n < 86:
		*f.out.KillSwitch(f.anyone(from)) = msg.KillSwitch{Request: request, Account: pick(f, 0, f.account(), f.account()), Firm: 1}
	case n < 97:
		*f.out.KillSwitch(f.anyone(from)) = msg.KillSwitch{Request: request, Account: pick(f, 0, 0, f.account()), Firm: 1, Reset: msg.BoolTrue}
	case n < 98:
		f.out.OpenSession(from)
	default:
		from.User = pick(f, flowTrader, flowTrader, flowKeeper)
		f.out.CloseSession(from)
	}
}

func (f *flow) anyone(from msg.Party) msg.Party {
	from.User = pick(f, from.User, from.User, flowClearer, flowOperator)
	return from
}

func (f *flow) massQuote(from msg.Party, request msg.RequestID) {
	var pairs []msg.MassQuotePair
	for id := range f.listed {
		if f.at = id + 1; id > 0 && f.oneIn(2) {
			continue
		}
		pair := msg.MassQuotePair{Contract: id + 1, BidPrice: f.price(), BidQty: pick(f, 0, 6, f.qty(), f.qty()), AskQty: pick(f, 0, 6, f.qty(), f.qty())}
		pair.AskPrice = pair.BidPrice + msg.Price(f.IntN(6))
		if f.oneIn(40) {
			pair.Contract = msg.ContractID(f.IntN(int(f.listed) + 2))
		}
		pairs = append(pairs, pair)
	}
	*f.out.MassQuote(from, pairs) = msg.MassQuote{
		Request: request, Account: f.maker(), Flags: pick(f, 0, 0, 0, msg.FlagPostOnly),
		SelfTrade: pick(f, msg.SelfTradeCancelIncoming, msg.SelfTradeCancelResting, msg.SelfTradeCancelBoth),
	}
}
