package config

import (
	"fmt"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/outcry/outcry/internal/textfile"
)

// A reader checks one value and stores it. Its error gives only the reason and the
// way out; the line, key and value are added by whoever called it.
type reader func(*value) error

// A key is one that a table may have.
type key struct {
	name     string
	read     reader
	required bool
}

func optional(name string, read reader) key { return key{name, read, false} }
func required(name string, read reader) key { return key{name, read, true} }

// readTable reads t's members in file order. Missing keys are reported last, since
// the usual cause is a misspelt one.
func readTable(t *value, keys []key) error {
	if t.kind != unstable.Table {
		return fmt.Errorf("must be a table; start it with the line [%s], in single brackets", t.key)
	}
	for _, v := range t.children {
		i := slices.IndexFunc(keys, func(k key) bool { return k.name == v.key })
		if i < 0 {
			return unknownKey(t, v, keys)
		}
		if err := keys[i].read(v); err != nil {
			return v.refuse(err)
		}
	}
	for _, k := range keys {
		if k.required && t.member(k.name) == nil {
			return t.refuse(fmt.Errorf("this entry has no %s; add one", k.name))
		}
	}
	return nil
}

func unknownKey(t, v *value, keys []key) error {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.name
	}
	place := "at the top level"
	if t.key != "" {
		place = "in " + t.key
	}
	return &lineError{v.line, fmt.Sprintf("unknown key %s %s; the nearest known key is %q", textfile.Quote(v.key), place, nearest(v.key, names))}
}

func table(keys []key) reader {
	return func(t *value) error { return readTable(t, keys) }
}
