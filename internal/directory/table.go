package directory

import (
	"slices"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// A Table finds one kind of definition by number or by name. It is safe from any goroutine.
type Table[ID ~uint32, T any] struct {
	mu     sync.RWMutex
	byID   []*T // from 1
	byName map[string]*T
}

// ByID returns a definition, or nil.
func (t *Table[ID, T]) ByID(id ID) *T {
	t.mu.RLock()
	defer t.mu.RUnlock()
	if id == 0 || int(id) > len(t.byID) {
		return nil
	}
	return t.byID[id-1]
}

// ByName returns a definition, or nil. Names are defined with their accents composed, and found either way.
func (t *Table[ID, T]) ByName(name string) *T {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.byName[norm.NFC.String(name)]
}

// All returns the definitions in order of number, disabled ones included.
func (t *Table[ID, T]) All() []*T {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return slices.Clone(t.byID)
}

// put relies on names never changing, and on any gap in the numbers being filled before All is called.
func (t *Table[ID, T]) put(id ID, name string, definition *T) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.byName == nil {
		t.byName = map[string]*T{}
	}
	for int(id) > len(t.byID) {
		t.byID = append(t.byID, nil)
	}
	t.byID[id-1], t.byName[name] = definition, definition
}
