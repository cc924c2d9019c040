// Package msg defines the venue's commands and events. schema.xml, in FIX Simple
// Binary Encoding 1.0, is the one definition; codec.go is generated from it. The
// rings and the journal carry these bytes as they are.
//
// The package must only encode and decode: it holds no state and applies no rule.
package msg

import _ "embed" // for Schema

//go:generate go run ./sbegen schema.xml codec.go

// Schema is the SBE schema, from which customers generate their own codecs.
//
//go:embed schema.xml
var Schema string
