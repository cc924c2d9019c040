package register

import (
	"cmp"
	"database/sql"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// Facts are what the venue needs to be told of a trade in order to revise it. They name both sides, so no user may be shown them.
type Facts struct {
	// Command has ReadAt, Deal, PackagePrice, Anonymous and Revision.
	Command msg.Revise
	Trades  []msg.ReviseTrade
	Named   msg.ReviseTrade // the one asked for
}

// Facts returns those of a trade with the rest of its package, or nil if the user may see neither side of such a trade.
// A deal's leg is allocated alone. A spread's is not, since its credit was charged to the spread.
func (v *View) Facts(u *directory.User, names *directory.Directory, id msg.TradeID, revision msg.Revision) (*Facts, error) {
	named, err := v.sides(id)
	if err != nil || named[0] == nil || !named[0].SeenBy(u) && !named[1].SeenBy(u) {
		return nil, err
	}
	t := named[0]
	f := &Facts{Named: v.fact(names, named), Command: msg.Revise{
		ReadAt: v.clock, Deal: t.Deal, PackagePrice: t.PackagePrice, Revision: revision,
		Anonymous: msg.BoolOf(t.Counterparty == 0 || named[1].Counterparty == 0),
	}}
	if revision == msg.RevisionAllocate && t.Kind > msg.TradeKindLeg {
		f.Trades = append(f.Trades, f.Named)
		return f, nil
	}
	for i := range msg.TradeID(t.Count) {
		both, err := v.sides(t.First + i)
		if err != nil {
			return nil, err
		} else if both[0] == nil {
			return nil, errMissing
		}
		f.Trades = append(f.Trades, v.fact(names, both))
	}
	if revision.Undoes() && revision != msg.RevisionAllocate && slices.ContainsFunc(f.Trades, stands) {
		err = v.addParts(f, names)
	}
	return f, err
}

func stands(t msg.ReviseTrade) bool { return t.Undone == msg.BoolFalse }

// addParts adds what stands of a package's allocated legs, so that it is undone whole. It stops once there are more than a command holds.
func (v *View) addParts(f *Facts, names *directory.Directory) error {
	var allocated []msg.TradeID
	for _, t := range f.Trades {
		if !stands(t) {
			allocated = append(allocated, t.Trade)
		}
	}
	for ; len(allocated) > 0 && len(f.Trades) <= msg.MaxLegs; allocated = allocated[1:] {
		var parts []msg.TradeID
		err := v.each(func(rows *sql.Rows) error {
			parts = append(parts, 0)
			return scan(rows, &parts[len(parts)-1])
		}, "SELECT trade FROM allocations WHERE original = ? ORDER BY trade", allocated[0])
		if err != nil {
			return err
		}
		for _, id := range parts {
			both, err := v.sides(id)
			if err != nil || both[0] == nil {
				return cmp.Or(err, errMissing)
			}
			if part := v.fact(names, both); stands(part) {
				part.Public = msg.BoolFalse // the feed knows only the leg
				f.Trades = append(f.Trades, part)
			} else { // the other side may have allocated it in turn
				allocated = append(allocated, id)
			}
		}
	}
	slices.SortFunc(f.Trades, func(a, b msg.ReviseTrade) int { return cmp.Compare(a.Trade, b.Trade) })
	return nil
}

func (v *View) fact(names *directory.Directory, both [2]*Trade) msg.ReviseTrade {
	buy, sell, c := both[0], both[1], names.Contracts.ByID(both[0].Contract)
	f := msg.ReviseTrade{
		Trade: buy.ID, ExecutedAt: buy.Time, Price: buy.Price, Priced: buy.Priced, Qty: buy.Qty, Contract: buy.Contract, Date: buy.Date, TradeKind: buy.Kind,
		BuyAccount: buy.Account, SellAccount: sell.Account, BuyCharged: buy.charged, SellCharged: sell.charged, Reporter: msg.SideSell,
		Undone: msg.BoolOf(buy.EndedBy() != msg.RevisionNone), HasMidpoint: buy.twoSided, HasPrevious: msg.BoolOf(buy.before.traded || buy.before.settled),
		Previous: buy.before.settlement,
		// Revising a part of a block during its delay must not give the block away.
		Public: msg.BoolOf(buy.PublishAt != 0 && (buy.Kind != msg.TradeKindAllocation || buy.PublishAt <= v.clock)),
	}
	if buy.Reports != msg.BoolFalse {
		f.Reporter = msg.SideBuy
	}
	if buy.twoSided != msg.BoolFalse {
		f.Midpoint = msg.DecimalNear(valueOf(c, buy.bid).Add(valueOf(c, buy.ask)).Mul(decimal.New(5, -1)))
	}
	if buy.before.traded {
		f.Previous = msg.DecimalNear(valueOf(c, buy.before.last))
	}
	for _, r := range buy.Revisions {
		f.Revisions = r.count
	}
	return f
}
