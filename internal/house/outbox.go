package house

import (
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// An outbox holds the moves of positions that the venue has yet to make.
type outbox struct {
	Made  uint64
	Moves []msg.MovePositionsMove
}

// These bound how long the house's commands hold matching up.
const movesAtOnce, cyclesAtOnce = 1000, 100

func (o *outbox) move(account msg.AccountID, contract msg.ContractID, qty msg.Lots) {
	o.Moves = append(o.Moves, msg.MovePositionsMove{Qty: qty, Account: account, Contract: contract})
}

func (o *outbox) moved(count int) {
	o.Made, o.Moves = o.Made+uint64(count), o.Moves[min(count, len(o.Moves)):]
}

// Outgoing appends what the leader should journal for the house. It stays
// outgoing until the house meets it in the journal, and may safely be sent twice.
func (h *House) Outgoing(b *msg.Commands) {
	if moves := h.Outbox.Moves; len(moves) > 0 {
		b.MovePositions(msg.Party{}, moves[:min(len(moves), movesAtOnce)]).After = h.Outbox.Made
	}
	first := len(h.Cycles)
	for first > 0 && !h.Cycles[first-1].Recorded {
		first--
	}
	for _, y := range h.Cycles[first:min(first+cyclesAtOnce, len(h.Cycles))] {
		*b.RecordCycle(msg.Party{}) = y.message()
	}
}

func (y *cycleRecord) message() msg.RecordCycle {
	return msg.RecordCycle{Cycle: y.Number, Name: msg.NameOf(y.Name), Value: msg.DecimalNear(y.Variation.Decimal()), Content: y.Digest}
}

// compare holds the house's own cycle to the leader's record of it.
func (h *House) compare(m *msg.RecordCycle) {
	var own msg.RecordCycle
	if m.Cycle-1 < uint64(len(h.Cycles)) {
		y := &h.Cycles[m.Cycle-1]
		own = y.message()
		y.Recorded, y.Differs = true, y.Differs || own != *m
	}
	if own != *m {
		h.Differences++
		h.alarm(fmt.Sprintf("cycle %d, %s, differs from the journal's record: that has variation %v and digest %x, and this copy %v and %x; do not pay on its statements",
			m.Cycle, m.Name, m.Value.Exact(), m.Content[:], own.Value.Exact(), own.Content[:]))
	}
}

// Agrees reports whether every cycle came out as the journal has it.
func (h *House) Agrees() bool { return h.Differences == 0 }
