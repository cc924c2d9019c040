package rest

import (
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// answers ties events to the requests that caused them, and remembers the answers
// to idempotency keys. Every write is journaled with its key, so recovery fills
// this table exactly as the live run did.
type answers struct {
	mu            sync.Mutex
	byKey         map[msg.Digest]*answer
	kept          []keyed // the remembered keys, oldest first
	weight, limit int     // of the answers in kept

	// Used only by take.
	filling draft
	note    msg.HTTPNote
}

// A keyed is one use of a key. After the limit is raised, kept can hold several of one key.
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
	case t.filling.answer == nil:
	case template == msg.CallEndedID:
		t.end()
	default:
		t.filling.take(m)
	}
}

func (t *answers) begin(note *msg.HTTPNote) {
	t.mu.Lock()
	defer t.mu.Unlock()
	a := t.byKey[note.Key]
	// In recovery nobody waits. A key met again had been forgotten under a lower limit.
	if (a == nil || a.known) && note.Remember != msg.BoolFalse {
		a = &answer{content: note.Content}
		t.byKey[note.Key] = a
	}
	t.note, t.filling = *note, draft{answer: a}
}

func (t *answers) end() {
	t.mu.Lock()
	defer t.mu.Unlock()
	a := t.filling.answer
	a.known, t.filling = true, draft{}
	if t.note.Remember == msg.BoolFalse {
		return
	}
	t.kept, t.weight = append(t.kept, keyed{t.note.Key, a}), t.weight+a.weight()
	t.trim()
}

// trim forgets the oldest keys until the rest are within the limit.
func (t *answers) trim() {
	for t.weight > t.limit && len(t.kept) > 1 {
		gone := t.kept[0]
		if t.byKey[gone.key] == gone.answer {
			delete(t.byKey, gone.key)
		}
		t.kept[0] = keyed{}
		t.kept, t.weight = t.kept[1:], t.weight-gone.answer.weight()
	}
}
