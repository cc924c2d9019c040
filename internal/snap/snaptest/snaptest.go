package snaptest

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// Fields says what a snapshot does with each field of a struct. Names are separated by spaces.
type Fields struct {
	Saved   string
	Rebuilt string // from what is saved, when it is loaded
	Unsaved string // settings, scratch, caches, and whatever is empty between commands
}

// Decided fails unless f names each field of T once, and nothing else.
func Decided[T any](t *testing.T, f Fields) {
	t.Helper()
	of, named := reflect.TypeFor[T](), strings.Fields(f.Saved+" "+f.Rebuilt+" "+f.Unsaved)
	for field := range of.Fields() {
		if at := slices.Index(named, field.Name); at >= 0 {
			named = slices.Delete(named, at, at+1)
		} else {
			t.Errorf("%v.%s is new: if it can affect a later event or reply, save it under a new version of its section; then list it here", of, field.Name)
		}
	}
	if len(named) > 0 {
		t.Errorf("%v no longer has %v; older snapshots must still load", of, named)
	}
}
