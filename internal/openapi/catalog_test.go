package openapi

import (
	"encoding/json"
	"net/netip"
	"reflect"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

type headJSON struct {
	ID     int    `json:"id"`
	Status string `json:"status" enum:"open done"`
}

type treeJSON struct {
	*headJSON
	ID       string            `json:"id,omitempty"`
	Side     msg.Side          `json:"side,omitzero"`
	Own      msg.Bool          `json:"own"`
	From     netip.Addr        `json:"from"`
	Sizes    map[string]uint32 `json:"sizes"`
	Branches []*treeJSON       `json:"branches"`
	Secret   string            `json:"-"`
}

func TestASchemaFollowsWhatEncodingJSONWrites(t *testing.T) {
	c := NewCatalog(map[reflect.Type]Schema{reflect.TypeFor[msg.Bool](): Typed("boolean")}, "openapi")
	c.Of(reflect.TypeFor[treeJSON]())
	const want = `{"MsgSideEnum":{"type":"string","enum":["none","buy","sell"]},"Tree":{"type":"object","properties":{` +
		`"branches":{"type":"array","items":{"$ref":"#/components/schemas/Tree"}},"from":{"type":"string"},"id":{"type":"string"},` +
		`"own":{"type":"boolean"},"side":{"$ref":"#/components/schemas/MsgSideEnum"},` +
		`"sizes":{"type":["object","null"],"additionalProperties":{"type":"integer","format":"int64"}},` +
		`"status":{"type":"string","enum":["open","done"]}},"required":["own","from","sizes","branches","status"]}}`
	if got, err := json.Marshal(c.Schemas); string(got) != want {
		t.Errorf("got  %s, %v\nwant %s", got, err, want)
	}
}

func TestATypeThatCannotBeDescribedIsNotGuessedAt(t *testing.T) {
	type head struct{}
	type untagged struct{ Field int }
	for _, bad := range []reflect.Type{reflect.TypeFor[head](), reflect.TypeFor[untagged](), reflect.TypeFor[any](), reflect.TypeFor[float64]()} {
		t.Run(bad.String(), func(t *testing.T) {
			c := NewCatalog(nil, "openapi")
			c.Of(reflect.TypeFor[headJSON]())
			defer func() {
				if recover() == nil {
					t.Error("it has a schema")
				}
			}()
			c.Of(bad)
		})
	}
}
