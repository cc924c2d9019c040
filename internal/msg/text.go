package msg

import (
	"bytes"
	"encoding/hex"
	"unicode"
	"unicode/utf8"
)

func unpadded(text []byte) []byte {
	if end := bytes.IndexByte(text, 0); end >= 0 {
		return text[:end]
	}
	return text
}

// MarshalText implements encoding.TextMarshaler.
func (d Digest) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, d[:]), nil }

// Printable reports whether n is UTF-8 with no control characters, and only zero bytes after it.
func (n *Name) Printable() bool { return printable(n[:]) }

func printable(field []byte) bool {
	text := unpadded(field)
	var padding Name
	if !bytes.Equal(field[len(text):], padding[len(text):len(field)]) {
		return false
	}
	for _, b := range text {
		if b < ' ' || b > '~' {
			return utf8.Valid(text) && !bytes.ContainsFunc(text, unicode.IsControl)
		}
	}
	return true
}
