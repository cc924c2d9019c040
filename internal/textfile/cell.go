package textfile

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// needsQuotes includes the semicolon and tab, at which spreadsheets in some regions split a cell.
var needsQuotes = [256]bool{',': true, ';': true, '\t': true, '"': true, '\r': true, '\n': true}

// AppendCell appends text that a user typed to dst as one CSV cell. It quotes the cell when needed,
// and puts an apostrophe before what a spreadsheet would run as a formula. Numbers such as -5 stay.
func AppendCell(dst []byte, text []byte) []byte {
	if len(text) == 0 {
		return dst
	}
	quoted := text[0] == ' ' || text[len(text)-1] == ' '
	for _, b := range text {
		quoted = quoted || needsQuotes[b]
	}
	if quoted {
		dst = append(dst, '"')
	}
	if isFormula(text) {
		dst = append(dst, '\'')
	}
	if !quoted {
		return append(dst, text...)
	}
	for _, b := range text {
		if b == '"' {
			dst = append(dst, '"')
		}
		dst = append(dst, b)
	}
	return append(dst, '"')
}

func isFormula(text []byte) bool {
	if text[0] == '\t' || text[0] == '\r' {
		return true
	}
	switch first, _ := utf8.DecodeRune(bytes.TrimLeftFunc(text, unicode.IsSpace)); first {
	case '=', '@', '＝', '＠', '＋', '－':
		return true
	case '+', '-':
		return !isUnsignedNumber(text[1:])
	}
	return false
}

func isUnsignedNumber(text []byte) bool {
	points := 0
	for _, b := range text {
		if b == '.' {
			points++
		} else if b < '0' || b > '9' {
			return false
		}
	}
	return points <= 1 && len(text) > points
}
