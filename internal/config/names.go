package config

import (
	"errors"
	"fmt"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A kind is a set of values that must all differ. It reads as a noun in errors.
type kind string

const (
	productKind kind = "product"
	firmKind    kind = "firm"
	accountKind kind = "account"
	userKind    kind = "user"
	nodeKind    kind = "node id"
	addressKind kind = "address"
	secretKind  kind = "secret"
	loginKind   kind = "log-in, in one letter case or another,"
)

type identity struct {
	kind kind
	text string
}

// A reference is a name that must be defined somewhere in the file, before or after.
type reference struct {
	to identity
	at *value
}

// claim refuses an identity that an earlier value has taken.
func (d *decoder) claim(id identity, v *value) error {
	if first, taken := d.seen[id]; taken {
		return fmt.Errorf("the same %s is on line %d; change or remove one", id.kind, first)
	}
	d.seen[id] = v.line
	return nil
}

// define reads the name of an entry.
func (d *decoder) define(k kind, dst *string) reader {
	return func(v *value) error {
		if err := name(dst)(v); err != nil {
			return err
		}
		d.names[k] = append(d.names[k], *dst)
		return d.claim(identity{k, *dst}, v)
	}
}

// refer reads the name of another entry.
func (d *decoder) refer(k kind, dst *string) reader {
	return func(v *value) error {
		if err := name(dst)(v); err != nil {
			return err
		}
		d.references = append(d.references, reference{identity{k, *dst}, v})
		return nil
	}
}

// nameList reads the names of one or more other entries.
func (d *decoder) nameList(k kind, dst *[]string, advice string) reader {
	return func(list *value) error {
		if list.kind != unstable.Array || len(list.children) == 0 {
			return errors.New(advice)
		}
		if len(list.children) > MaxListed {
			return fmt.Errorf("lists %d names, and the limit is %d", len(list.children), MaxListed)
		}
		listed := map[string]bool{}
		return readEach(list, func(v *value) error {
			var name string
			if err := d.refer(k, &name)(v); err != nil {
				return err
			}
			if listed[name] {
				return errors.New("is listed twice; remove one")
			}
			listed[name] = true
			*dst = append(*dst, name)
			return nil
		})
	}
}

func (d *decoder) checkReferences(*value) error {
	for _, r := range d.references {
		if _, defined := d.seen[r.to]; defined {
			continue
		}
		return r.at.refuse(noSuch(r.to.kind, r.to.text, d.names[r.to.kind]))
	}
	return nil
}

func noSuch(k kind, text string, names []string) error {
	reason := fmt.Errorf("there is no such %s; add it under [[%ss]]", k, k)
	if len(names) > 0 {
		reason = fmt.Errorf("%w, or use the nearest, %q", reason, nearest(text, names))
	}
	return reason
}
