package register

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/snap"
)

// A Trade is one side's part in a trade, as it now stands. It holds nothing that this side may not know.
type Trade struct {
	Holder
	ID       msg.TradeID
	Time     msg.Time
	Date     msg.Date
	Kind     msg.TradeKind
	Contract msg.ContractID
	Side     msg.Side
	Price    msg.Price
	Priced   msg.Bool
	Qty      msg.Lots

	User     msg.UserID
	ClientID msg.ClientID
	Order    msg.OrderID
	Deal     msg.DealID
	Original msg.TradeID // of which a revision made this one
	CTI      msg.CTI
	Origin   msg.Origin

	Principal    msg.FirmID
	Counterparty msg.FirmID // 0 if it is anonymous
	Reports      msg.Bool

	// A package is Count trades from First. A spread's are its own and then its two legs.
	First        msg.TradeID
	Count        int
	PackagePrice msg.Decimal
	Part         *msg.Decimal // of that price, once it is broken down

	StartDate, EndDate  msg.Date
	Terms               msg.Name
	Exemption           msg.Exemption
	AgreedAt, PublishAt msg.Time

	Revisions []Revision // reviews too, oldest first

	seq      sequencer.Seq
	firstSeq sequencer.Seq // of the execution that it goes back to, whose dates it has
	charged  msg.Amount
	bid, ask msg.Price // the book's best just before, if twoSided
	twoSided msg.Bool
	before   prices
}

func (t *Trade) state(c *snap.Codec) {
	t.Holder.state(c)
	snap.Int(c, &t.ID, &t.Original, &t.First)
	snap.Int(c, &t.Time, &t.AgreedAt, &t.PublishAt)
	snap.Int(c, &t.Date, &t.StartDate, &t.EndDate)
	snap.Int(c, &t.Kind)
	snap.Int(c, &t.Contract)
	snap.Int(c, &t.Side)
	snap.Int(c, &t.Price, &t.bid, &t.ask)
	snap.Int(c, &t.Priced, &t.Reports, &t.twoSided)
	snap.Int(c, &t.Qty)
	snap.Int(c, &t.User)
	c.Padded(t.ClientID[:])
	snap.Int(c, &t.Order)
	snap.Int(c, &t.Deal)
	snap.Int(c, &t.CTI)
	snap.Int(c, &t.Origin)
	snap.Int(c, &t.Principal, &t.Counterparty)
	snap.Int(c, &t.Count)
	decimalState(c, &t.PackagePrice)
	c.Padded(t.Terms[:])
	snap.Int(c, &t.Exemption)
	snap.Int(c, &t.seq, &t.firstSeq)
	snap.Int(c, &t.charged.Low, &t.charged.High)
	t.before.state(c)
}

// A Revision is a revision of a trade, or a request for one, as one side was told of it.
type Revision struct {
	Time     msg.Time
	Kind     msg.Revision
	Ground   msg.Ground
	Why      msg.Text
	OldPrice msg.Price // before it
	Price    msg.Price // after it

	count   uint32
	charged msg.Amount
}

func (r *Revision) state(c *snap.Codec) {
	snap.Int(c, &r.Time)
	snap.Int(c, &r.Kind)
	snap.Int(c, &r.Ground)
	c.Padded(r.Why[:])
	snap.Int(c, &r.Price)
	snap.Int(c, &r.count)
	snap.Int(c, &r.charged.Low, &r.charged.High)
}

// EndedBy returns the revision that ended the trade, or none while it stands.
func (t *Trade) EndedBy() msg.Revision {
	for _, r := range t.Revisions {
		if r.Kind != msg.RevisionReview && r.Kind != msg.RevisionAdjust {
			return r.Kind
		}
	}
	return msg.RevisionNone
}

// A sideID is a row of the table of trades.
type sideID int64

func sideOf(trade msg.TradeID, side msg.Side) sideID {
	return 2*sideID(trade) + sideID(side-msg.SideBuy)
}

// side reads one side of a trade, which is nil if there is none.
func (s *session) side(id sideID) (t *Trade, _ error) {
	err := s.bodies(func(_ int64, c *snap.Codec) {
		t = new(Trade)
		t.state(c)
	}, "SELECT id, body FROM trades WHERE id = ?", int64(id))
	if err != nil || t == nil {
		return nil, err
	}
	err = s.bodies(func(_ int64, c *snap.Codec) {
		r := Revision{OldPrice: t.Price}
		r.state(c)
		t.Revisions, t.Price, t.charged = append(t.Revisions, r), r.Price, r.charged
	}, "SELECT id, body FROM revisions WHERE trade_id = ? ORDER BY id", int64(id))
	if err != nil || t.Count == 1 {
		return t, err
	}
	return t, s.bodies(func(_ int64, c *snap.Codec) {
		t.Part = new(msg.Decimal)
		decimalState(c, t.Part)
	}, "SELECT trade, body FROM parts WHERE trade = ?", int64(t.ID))
}

// sides reads a trade's buyer and seller, which are nil if there is no such trade.
func (s *session) sides(id msg.TradeID) (both [2]*Trade, err error) {
	for i := 0; i < len(both) && err == nil && id <= mostID; i++ {
		both[i], err = s.side(sideOf(id, msg.SideBuy) + sideID(i))
	}
	if err == nil && (both[0] == nil) != (both[1] == nil) {
		err = errMissing
	}
	return both, err
}
