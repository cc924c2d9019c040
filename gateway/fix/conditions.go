package fix

import (
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// maxChanges is how far a watch may fall behind. Past that it loses the oldest changes, never the latest.
const maxChanges = 256

// A condition is what the feed last said of a contract's state and prices.
type condition struct {
	trading msg.TradingState
	prices  msg.ContractPrices
}

func (l *Ledger) conditionOf(id msg.ContractID) condition {
	if now, known := l.conditions[id]; known {
		return now
	}
	return condition{prices: msg.NoPrices(0)}
}

// noteCondition takes a TradingState or a ContractPrices.
func (l *Ledger) noteCondition(m msg.Message) {
	var id msg.ContractID
	var now condition
	if m.Template() == msg.TradingStateID {
		id = m.TradingState().Contract
		now = condition{*m.TradingState(), l.conditionOf(id).prices}
	} else {
		id = m.ContractPrices().Contract
		now = condition{l.conditionOf(id).trading, *m.ContractPrices()}
	}
	l.conditions[id] = now
	for _, w := range l.watches[id] {
		w.add(now)
	}
}

// condition returns a contract's, as of the latest commit.
func (l *Ledger) condition(id msg.ContractID) condition {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.conditionOf(id)
}

// A watch follows the condition of one contract for a connection.
type watch struct {
	ledger   *Ledger
	contract msg.ContractID
	ready    chan<- struct{}
	changes  []condition // not yet taken; guarded by ledger.mu
}

// watch starts one whose first change is the condition as it stands. Whenever there
// is something to take a token is put in ready, which must have a buffer.
func (l *Ledger) watch(id msg.ContractID, ready chan<- struct{}) *watch {
	l.mu.Lock()
	defer l.mu.Unlock()
	w := &watch{ledger: l, contract: id, ready: ready}
	w.add(l.conditionOf(id))
	l.watches[id] = append(l.watches[id], w)
	return w
}

func (w *watch) add(now condition) {
	w.changes = append(w.changes[max(0, len(w.changes)+1-maxChanges):], now)
	select {
	case w.ready <- struct{}{}:
	default:
	}
}

func (w *watch) take() (changes []condition) {
	w.ledger.mu.Lock()
	defer w.ledger.mu.Unlock()
	changes, w.changes = w.changes, nil
	return changes
}

func (w *watch) close() {
	l := w.ledger
	l.mu.Lock()
	defer l.mu.Unlock()
	l.watches[w.contract] = slices.DeleteFunc(l.watches[w.contract], func(other *watch) bool { return other == w })
}
