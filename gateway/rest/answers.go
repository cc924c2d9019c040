package rest

import (
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// An answer is what the venue made of one write.
type answer struct {
	content msg.Digest // of the request
	// settled is open while a handler has the request under way, and nil otherwise.
	settled chan struct{}
	known   bool // the venue has answered

	refusal   *msg.Refused
	credit    *msg.SetCreditLimit
	cancelled int // orders
	outcome   outcome
}

// An outcome is the order that a write named, as it stood when the command ended.
type outcome struct {
	order        msg.OrderID
	open, filled msg.Lots
	fills        []fill
	contract     msg.ContractID
	clientID     msg.ClientID
	state        state
	cause        msg.Cause
}

type fill struct {
	trade msg.TradeID
	price msg.Price
	qty   msg.Lots
}

// answers ties events to the requests that caused them, and remembers the answers
// to idempotency keys. Every write is journaled with its key, so recovery fills
// this table exactly as the live run did.
type answers struct {
	mu            sync.Mutex
	byKey         map[msg.Digest]*answer
	kept          []keyed // a ring of the remembered keys; once it is full, oldest is the next to go
	limit, oldest int

	// Used only by take.
	filling *answer
	note    msg.HTTPNote
}

// A keyed is one use of a key. After the limit is raised, the ring can hold several of one key.
type keyed struct {
	key    msg.Digest
	answer *answer
}

func newAnswers(limit uint32) answers {
	return answers{byKey: map[msg.Digest]*answer{}, limit: int(limit)}
}

// claim returns the answer to a key. If first is set there is none yet, and the
// caller must run the request and then call settle. A repeat waits for the original.
func (t *answers) claim(note msg.HTTPNote) (a *answer, first bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for a = t.byKey[note.Key]; a != nil && a.settled != nil; a = t.byKey[note.Key] {
		settled := a.settled
		t.mu.Unlock()
		<-settled
		t.mu.Lock()
	}
	if first = a == nil; first {
		a = &answer{content: note.Content, settled: make(chan struct{})}
		t.byKey[note.Key] = a
	}
	return a, first
}

func (t *answers) settle(note msg.HTTPNote, a *answer) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if (!a.known || note.Remember == msg.BoolFalse) && t.byKey[note.Key] == a {
		delete(t.byKey, note.Key)
	}
	close(a.settled)
	a.settled = nil
}

func (t *answers) take(m msg.Message) {
	switch template := m.Template(); {
	case template == msg.HTTPNoteID:
		t.begin(m.HTTPNote())
	case t.filling == nil:
	case template == msg.CallEndedID:
		t.end()
	default:
		t.filling.take(m)
	}
}

func (t *answers) begin(note *msg.HTTPNote) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.note, t.filling = *note, t.byKey[note.Key]
	// In recovery nobody waits. A key met again had been forgotten under a lower limit.
	if (t.filling == nil || t.filling.known) && note.Remember != msg.BoolFalse {
		t.filling = &answer{content: note.Content}
		t.byKey[note.Key] = t.filling
	}
}

func (t *answers) end() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.filling.known = true
	latest := keyed{t.note.Key, t.filling}
	t.filling = nil
	switch {
	case t.note.Remember == msg.BoolFalse:
	case len(t.kept) < t.limit:
		t.kept = append(t.kept, latest)
	default:
		if gone := t.kept[t.oldest]; t.byKey[gone.key] == gone.answer {
			delete(t.byKey, gone.key)
		}
		t.kept[t.oldest], t.oldest = latest, (t.oldest+1)%t.limit
	}
}

// take follows the order that the command's first event is about.
func (a *answer) take(m msg.Message) {
	o := &a.outcome
	about := func(order msg.OrderID, contract msg.ContractID, id *msg.ClientID) bool {
		if o.order == 0 {
			o.order, o.contract, o.clientID = order, contract, *id
		}
		return o.order == order
	}
	switch m.Template() {
	case msg.RefusedID:
		refusal := *m.Refused()
		a.refusal = &refusal
	case msg.SetCreditLimitID:
		credit := *m.SetCreditLimit()
		a.credit = &credit
	case msg.AcceptedID:
		if e := m.Accepted(); about(e.Order, e.Contract, &e.ClientID) {
			if o.open = e.Qty; e.OrderType >= msg.OrderTypeStop {
				o.state = stateWaiting
			}
		}
	case msg.ChangedID:
		if e := m.Changed(); about(e.Order, e.Contract, &e.ClientID) {
			o.open, o.filled = e.Open, e.Filled
		}
	case msg.FilledID:
		if e := m.Filled(); e.Order == o.order {
			o.open, o.filled, o.fills = e.Open, e.Filled, append(o.fills, fill{e.Trade, e.Price, e.Qty})
			if e.Open == 0 {
				o.state = stateFilled
			}
		}
	case msg.CancelledID:
		a.cancelled++
		if e := m.Cancelled(); about(e.Order, e.Contract, &e.ClientID) {
			o.open, o.filled, o.state, o.cause = 0, e.Filled, stateCancelled, e.Cause
		}
	}
}
