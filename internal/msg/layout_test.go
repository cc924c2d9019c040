package msg

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// A declared is a message or group as a customer's tools read it from the schema.
type declared struct {
	Name        string   `xml:"name,attr"`
	ID          Template `xml:"id,attr"`
	BlockLength int      `xml:"blockLength,attr"`
	Fields      []struct {
		Name string `xml:"name,attr"`
	} `xml:"field"`
	Groups []declared `xml:"group"`
	Data   []struct{} `xml:"data"`
}

func declarations(t testing.TB) []declared {
	var schema struct {
		Messages []declared `xml:"message"`
	}
	if err := xml.Unmarshal([]byte(Schema), &schema); err != nil || len(schema.Messages) == 0 {
		t.Fatal("no messages in the schema: ", err)
	}
	return schema.Messages
}

// sample encodes d by hand, with random fields, two entries in each group and empty data.
func (d *declared) sample() Message {
	random := rand.NewChaCha8([32]byte{byte(d.ID)})
	m := appendWords(nil, d.BlockLength, int(d.ID), SchemaID, Version)
	fill := func(n int) {
		m = append(m, make([]byte, n)...)
		_, _ = random.Read(m[len(m)-n:]) // it cannot fail
	}
	fill(d.BlockLength)
	for _, g := range d.Groups {
		m = appendWords(m, g.BlockLength, 2)
		fill(2 * g.BlockLength)
	}
	for range d.Data {
		m = appendWords(m, 0)
	}
	return m
}

func appendWords(b []byte, words ...int) []byte {
	for _, w := range words {
		b = binary.LittleEndian.AppendUint16(b, uint16(w))
	}
	return b
}

func TestEveryBlockHasTheLayoutOfEncodingBinary(t *testing.T) {
	for _, d := range declarations(t) {
		m := d.sample()
		if err := m.Validate(); err != nil || m.Template().String() != d.Name {
			t.Fatalf("%s reads as %v: %v", d.Name, m.Template(), err)
		}
		contents := m.contents()
		checkLayout(t, d, reflect.ValueOf(contents[0].value).Elem(), m[HeaderBytes:])
		at := HeaderBytes + d.BlockLength
		for i, g := range d.Groups {
			at += 4
			for entry := range 2 {
				checkLayout(t, g, reflect.ValueOf(contents[1+i].value).Index(entry), m[at:])
				at += g.BlockLength
			}
		}
	}
}

// checkLayout compares a struct viewed in place with the same bytes decoded portably.
func checkLayout(t *testing.T, d declared, inPlace reflect.Value, wire []byte) {
	portable := reflect.New(inPlace.Type())
	n, err := binary.Decode(wire, binary.LittleEndian, portable.Interface())
	if err != nil || n != d.BlockLength || int(inPlace.Type().Size()) != n {
		t.Fatalf("%s takes %d bytes in memory and %d decoded, not %d: %v", d.Name, inPlace.Type().Size(), n, d.BlockLength, err)
	}
	// Encoding both again leaves out the padding.
	got, _ := binary.Append(nil, binary.LittleEndian, inPlace.Interface())
	want, _ := binary.Append(nil, binary.LittleEndian, portable.Interface())
	if !bytes.Equal(got, want) {
		t.Errorf("%s is %+v in place, and %+v decoded", d.Name, inPlace, portable.Elem())
	}
	for i, f := range d.Fields {
		if name := inPlace.Type().Field(i).Name; !strings.EqualFold(name, f.Name) {
			t.Errorf("field %d of %s is %s, not %s", i, d.Name, name, f.Name)
		}
	}
}

func TestNoSecretAppearsInJSON(t *testing.T) {
	secrets := 0
	for _, d := range declarations(t) {
		if len(d.Data) > 0 {
			continue
		}
		m := d.sample()
		before := jsonOf(t, m)
		for _, field := range reflect.ValueOf(m.contents()[0].value).Elem().Fields() {
			if field.Type() == reflect.TypeFor[Secret]() {
				field.SetZero()
				secrets++
			}
		}
		if after := jsonOf(t, m); after != before {
			t.Errorf("a secret shows:\n%s\n%s", before, after)
		}
	}
	if want := strings.Count(Schema, `type="Secret"`); secrets != want {
		t.Errorf("found %d of the schema's %d secrets", secrets, want)
	}
}
