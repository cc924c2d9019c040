package venue

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A Hash digests a venue's state. It covers what can affect a later event and
// nothing of where things lie in memory, so two runs of one journal agree on it.
type Hash [sha256.Size]byte

func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// Hash reads the whole state, so it takes time in proportion to the live orders.
func (v *Venue) Hash() (sum Hash) {
	digest := sha256.New()
	w := bufio.NewWriter(digest)
	fmt.Fprintln(w, int64(v.clock), v.date, v.lastOrder, v.lastTrade, v.limits, v.users, v.firms)
	for id := msg.AccountID(1); id <= v.lastAccount; id++ {
		a := &v.accounts[id]
		held, used := a.credit.Figures()
		fmt.Fprintln(w, a.credit.Granted(), a.credit.Unlimited(), a.credit.Limit(), held, used,
			a.maxValue, a.owner, a.firm, a.clearingFirm, a.customer, a.disabled, a.killedBy, a.name)
	}
	for _, st := range v.stakes[1 : v.lastStake+1] {
		fmt.Fprintln(w, st.account, st.contract, st.Position)
	}
	for id := protectionID(1); id <= v.lastProtection; id++ {
		p := &v.protections[id]
		fmt.Fprintln(w, p.account, p.product, p.tripped, p.Limits, slices.Collect(p.Recent(risk.Instant(v.clock))))
	}
	var record []byte
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		last, traded := v.books.Last(bookOf(id))
		fmt.Fprintln(w, v.contracts[id].defined, last, traded)
		for h := range v.books.Orders(bookOf(id)) {
			record = v.appendOrder(record[:0], h)
			_, _ = w.Write(record) // a digest cannot fail
		}
	}
	_ = w.Flush()
	digest.Sum(sum[:0])
	return sum
}

func (v *Venue) appendOrder(b []byte, h book.Handle) []byte {
	o := &v.orders[h]
	s, _ := v.books.Status(h)
	var ref msg.OrderID
	if s.Shown != 0 {
		ref = v.ref(h, o)
	}
	for _, word := range [...]int64{
		int64(o.id), int64(ref), int64(o.stake), int64(o.user), int64(s.Price), int64(s.StopPrice),
		int64(s.Qty), int64(s.Shown), int64(s.Filled), int64(s.Display),
	} {
		b = binary.LittleEndian.AppendUint64(b, uint64(word))
	}
	b = append(b, byte(o.channel), byte(o.tif), byte(o.customer), byte(o.marks), byte(s.Side), byte(s.Type), byte(s.SelfTrade), byte(msg.BoolOf(s.PostOnly)))
	return append(b, o.clientID[:]...)
}
