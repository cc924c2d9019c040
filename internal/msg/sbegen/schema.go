package main

import "encoding/xml"

type schema struct {
	ID         int         `xml:"id,attr"`
	Version    int         `xml:"version,attr"`
	Types      []simple    `xml:"types>type"`
	Composites []composite `xml:"types>composite"`
	Enums      []enum      `xml:"types>enum"`
	Sets       []enum      `xml:"types>set"`
	Messages   []block     `xml:"message"`
}

type named struct {
	Name        string `xml:"name,attr"`
	Description string `xml:"description,attr"`
}

type simple struct {
	named
	Primitive string `xml:"primitiveType,attr"`
	Length    int    `xml:"length,attr"`
}

type composite struct {
	named
	Members []simple `xml:"type"`
}

type enum struct {
	named
	Encoding string  `xml:"encodingType,attr"`
	Values   []value `xml:"validValue"`
	Choices  []value `xml:"choice"`
}

type value struct {
	named
	Number int `xml:",chardata"`
}

// A block is a message or one entry of a repeating group.
type block struct {
	named
	ID          int     `xml:"id,attr"`
	BlockLength int     `xml:"blockLength,attr"`
	Kind        string  `xml:"semanticType,attr"`
	Fields      []field `xml:"field"`
	Groups      []block `xml:"group"`
	Data        []field `xml:"data"`
}

type field struct {
	named
	Type string `xml:"type,attr"`
}

func parse(text []byte) (*schema, error) {
	s := new(schema)
	return s, xml.Unmarshal(text, s)
}
