package house

import "github.com/outcry/outcry/internal/msg"

// notifySwap gives the initial notices on their day, and the final ones once trading has ended.
func (h *House) notifySwap(c *contract, date msg.Date) {
	if h.expired(c) {
		h.pair(c, true)
		h.end(c, c.price().Decimal, kindDelivery)
	} else if !c.Notified && date >= c.InitialNotice {
		h.pair(c, false)
		c.Notified = true
	}
}

// confirmations records how deep the transfer of a swap's coins lies. The count may fall until the cash is released.
func (h *House) confirmations(a *args) result {
	d, c, reference := a.finalDelivery()
	count := a.whole("count", 0, 1e9)
	if !c.bilateral() {
		a.refuse("not_a_swap", "a future is delivered through the depository")
	} else if d.done() && count < uint64(h.Rules.Confirmations) {
		a.refuse("settled", "delivery %d is settled, and its cash released", d.Number)
	}
	if a.refused() {
		return nil
	}
	d.Confirmations, d.Delivered, d.Reference = count, count >= uint64(h.Rules.Confirmations), reference
	return h.deliveryFor(a.by, d)
}
