package openapi

import (
	"encoding/json"
	"slices"
)

// A Schema is the part of JSON Schema that Outcry needs.
type Schema struct {
	Ref         string            `json:"$ref,omitempty"`
	Description string            `json:"description,omitempty"`
	Type        Types             `json:"type,omitempty"`
	Format      string            `json:"format,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Minimum     *int              `json:"minimum,omitempty"`
	Maximum     int               `json:"maximum,omitempty"`
	MaxLength   int               `json:"maxLength,omitempty"`
	Items       *Schema           `json:"items,omitempty"`
	MaxItems    int               `json:"maxItems,omitempty"`
	Properties  map[string]Schema `json:"properties,omitempty"`
	Required    []string          `json:"required,omitempty"`
	Others      *Others           `json:"additionalProperties,omitempty"`
	AnyOf       []Schema          `json:"anyOf,omitempty"`
}

// Types are those of JSON that a value may have.
type Types []string

// MarshalJSON writes a lone type as text, which more tools understand.
func (t Types) MarshalJSON() ([]byte, error) {
	if len(t) == 1 {
		return json.Marshal(t[0])
	}
	return json.Marshal([]string(t))
}

// Others says what an object's unlisted fields hold. With no schema, there may be none.
type Others struct{ Schema *Schema }

// MarshalJSON implements json.Marshaler.
func (o Others) MarshalJSON() ([]byte, error) {
	if o.Schema == nil {
		return json.Marshal(false)
	}
	return json.Marshal(o.Schema)
}

// Typed returns the schema of any value of some types.
func Typed(types ...string) Schema { return Schema{Type: types} }

// Choice returns the schema of one of some words.
func Choice(words ...string) Schema { return Schema{Type: Types{"string"}, Enum: words} }

// List returns the schema of an array.
func List(item Schema) Schema { return Schema{Type: Types{"array"}, Items: &item} }

// Map returns the schema of an object whose fields have any names.
func Map(value Schema) Schema { return Schema{Type: Types{"object"}, Others: &Others{&value}} }

// Object returns the schema of an object with no fields yet.
func Object() Schema { return Schema{Type: Types{"object"}, Properties: map[string]Schema{}} }

// Add gives an Object a field.
func (s *Schema) Add(name string, value Schema, required bool) {
	if s.Properties[name] = value; required {
		s.Required = append(s.Required, name)
	}
}

// Meaning returns s with a description.
func (s Schema) Meaning(description string) Schema {
	s.Description = description
	return s
}

// OrNull returns a schema that takes null too.
func (s Schema) OrNull() Schema {
	if s.Type == nil || s.Enum != nil {
		return Schema{Description: s.Description, AnyOf: []Schema{s.Meaning(""), Typed("null")}}
	}
	s.Type = slices.Concat(s.Type, Types{"null"})
	return s
}
