package msg

import _ "embed" // for Schema

//go:generate go run ./sbegen schema.xml codec.go

// Schema is the SBE schema, from which customers generate their own codecs.
//
//go:embed schema.xml
var Schema string
