package openapi

import (
	"encoding"
	"fmt"
	"math"
	"path"
	"reflect"
	"strconv"
	"strings"
)

// A Catalog derives schemas from Go types, and keeps those of structs and enumerations under their names.
type Catalog struct {
	Schemas map[string]Schema
	home    map[string]bool
	given   map[reflect.Type]Schema
	named   map[string]reflect.Type
}

// NewCatalog takes the schemas of the types that encode themselves as anything but plain text.
// A type's name gets its package's in front, unless that is among home.
func NewCatalog(given map[reflect.Type]Schema, home ...string) *Catalog {
	c := &Catalog{Schemas: map[string]Schema{}, home: map[string]bool{}, given: given, named: map[string]reflect.Type{}}
	for _, name := range home {
		c.home[name] = true
	}
	return c
}

// Of returns a type's schema. A nil map is null, but a slice must never be nil where it is encoded.
// A string field may list its values in a tag: `enum:"open filled"`. It panics on a type that has no one shape in JSON.
func (c *Catalog) Of(t reflect.Type) Schema {
	if s, given := c.given[t]; given {
		return s
	}
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.Pointer:
		return c.Of(t.Elem())
	case t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) && zero.CanUint():
		return c.keep(t, "Enum", func() Schema { return Choice(Words(t)...) })
	case t.Implements(reflect.TypeFor[encoding.TextMarshaler]()), t.Kind() == reflect.String:
		return Typed("string")
	case t.Kind() == reflect.Bool:
		return Typed("boolean")
	case zero.CanInt(), zero.CanUint():
		return Schema{Type: Types{"integer"}, Format: "int64"}
	case t.Kind() == reflect.Slice:
		return List(c.Of(t.Elem()))
	case t.Kind() == reflect.Map:
		return Map(c.Of(t.Elem())).OrNull()
	case t.Kind() == reflect.Struct && t.Name() != "":
		return c.keep(t, "", func() Schema {
			s := Object()
			c.addFields(&s, t)
			return s
		})
	}
	panic(fmt.Sprintf("openapi: %v has no schema", t))
}

// Words lists an enumeration's values below 256. One that has no name must be written as its number.
func Words(t reflect.Type) (words []string) {
	value := reflect.New(t).Elem()
	for n := range math.MaxUint8 + 1 {
		value.SetUint(uint64(n))
		if word, err := value.Interface().(encoding.TextMarshaler).MarshalText(); err == nil && string(word) != strconv.Itoa(n) {
			words = append(words, string(word))
		}
	}
	return words
}

// keep takes the name first, so that a type may hold itself.
func (c *Catalog) keep(t reflect.Type, suffix string, derive func() Schema) Schema {
	name := Title(strings.TrimSuffix(strings.TrimSuffix(t.Name(), "JSON"), "View"))
	if from := path.Base(t.PkgPath()); !c.home[from] && Title(from) != name {
		name = Title(from) + name
	}
	switch name += suffix; c.named[name] {
	case nil:
		c.named[name] = t
		c.Schemas[name] = derive()
	case t:
	default:
		panic(fmt.Sprintf("openapi: %v and %v would both be named %s", c.named[name], t, name))
	}
	return Schema{Ref: Ref("schemas", name)}
}

// addFields adds a struct's own fields before those that it embeds, which they hide.
func (c *Catalog) addFields(s *Schema, t reflect.Type) {
	var embedded []reflect.Type
	for f := range t.Fields() {
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch _, hidden := s.Properties[name]; {
		case f.Anonymous && name == "" && f.Type.Kind() == reflect.Pointer:
			embedded = append(embedded, f.Type.Elem())
		case f.Anonymous && name == "":
			embedded = append(embedded, f.Type)
		case !f.IsExported(), name == "-", hidden:
		case name == "":
			panic(fmt.Sprintf("openapi: %v.%s has no name in JSON", t, f.Name))
		case f.Tag.Get("enum") != "":
			s.Add(name, Choice(strings.Fields(f.Tag.Get("enum"))...), options == "")
		default:
			s.Add(name, c.Of(f.Type), options == "")
		}
	}
	for _, inner := range embedded {
		c.addFields(s, inner)
	}
}

// Title begins a word of ASCII with a capital.
func Title(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
