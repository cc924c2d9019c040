package msg

import "strconv"

// OnBook reports whether a trade of this kind came of orders, and so moved its contract's reference price.
func (k TradeKind) OnBook() bool { return k <= TradeKindAuction }

// Booked reports whether a trade of this kind is confirmed by Booked, and reaches the feed then, later or never.
func (k TradeKind) Booked() bool { return k > TradeKindLeg }

// Undoes reports whether a revision takes its trade out of both positions. A correction does not: its offsetting trade does.
func (r Revision) Undoes() bool {
	return r == RevisionBust || r == RevisionVoid || r == RevisionBrokerCancel || r == RevisionReject || r == RevisionAllocate
}

// AppendSwapID adds a trade's unique swap identifier to dst.
func (m *DefineVenue) AppendSwapID(dst []byte, trade TradeID) []byte {
	return strconv.AppendUint(append(dst, m.Prefix.Text()...), uint64(trade), 10)
}

// MasterAgreements is what the confirmation of an uncleared trade must say.
const MasterAgreements = "the parties' master agreements are incorporated, and this confirmation prevails over them"

// HasPackagePrice reports whether the trade is a package's leg, or an allocated part of one that has no other price.
func (e *Booked) HasPackagePrice() bool { return e.Legs > 1 || e.Priced == BoolFalse }
