package flow

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/textfile"
)

// A vocabulary is the set of words that one kind of cell may hold.
type vocabulary[T comparable] []struct {
	name     string
	value    T
	synonyms string // folded, and separated by spaces
}

// Words with two meanings are left out on purpose: "modify" may be amend or replace, and side 1 is a
// buy in FIX but a sell in other feeds.
var (
	actions = vocabulary[Action]{
		{"new", New, "add insert submit place create neworder"},
		{"cancel", Cancel, "cxl delete remove cancelorder"},
		{"reduce", Reduce, ""},
		{"amend", Amend, ""},
		{"replace", Replace, "cancelreplace"},
		{"tick", Tick, ""},
		{"cross", Cross, "newcross"},
	}
	sides        = vocabulary[Side]{{"buy", Buy, "b bid"}, {"sell", Sell, "s ask offer sellshort"}}
	timesInForce = vocabulary[TimeInForce]{
		{"day", Day, "gfd goodforday"},
		{"gtc", GTC, "goodtillcancel goodtillcanceled goodtillcancelled goodtilcancel goodtilcanceled goodtilcancelled"},
		{"gtd", GTD, "goodtilldate goodtildate goodtilltime gtt"},
		{"ioc", IOC, "immediateorcancel fak fillandkill"},
		{"fok", FOK, "fillorkill"},
	}
	selfTrades = vocabulary[SelfTrade]{
		{"cancel_incoming", CancelIncoming, "cancelincoming cancelnewest"},
		{"cancel_resting", CancelResting, "cancelresting canceloldest"},
		{"cancel_both", CancelBoth, "cancelboth"},
	}
	origins       = vocabulary[Origin]{{"house", House, ""}, {"customer", Customer, ""}}
	customerTypes = vocabulary[uint8]{{"1", 1, "1.0"}, {"2", 2, "2.0"}, {"3", 3, "3.0"}, {"4", 4, "4.0"}, {"0", 0, "0.0"}}
	marketPrices  = vocabulary[bool]{{"market", true, "mkt"}}
	// Spreadsheets write TRUE and FALSE in their user's language.
	booleans = vocabulary[bool]{
		{"true", true, "yes y t 1 1.0 on wahr vrai verdadero vero waar"},
		{"false", false, "no n f 0 0.0 off falsch faux falso onwaar"},
	}
)

func (v vocabulary[T]) find(text string) (value T, found bool) {
	for i := range v {
		if v[i].name == text {
			return v[i].value, true
		}
	}
	var buf [32]byte
	word := appendFolded(buf[:0], text)
	for i := range v {
		if v[i].name == string(word) {
			return v[i].value, true
		}
	}
	for i := range v {
		for synonym := range strings.FieldsSeq(v[i].synonyms) {
			if synonym == string(word) {
				return v[i].value, true
			}
		}
	}
	return value, false
}

func (v vocabulary[T]) has(text string) bool {
	_, found := v.find(text)
	return found
}

func (v vocabulary[T]) read(text string, into *T) error {
	value, found := v.find(text)
	if !found {
		return fmt.Errorf("%s is not one of %s", textfile.Quote(text), strings.Join(v.names(), ", "))
	}
	*into = value
	return nil
}

func (v vocabulary[T]) names() []string {
	names := make([]string, len(v))
	for i := range v {
		names[i] = v[i].name
	}
	return names
}

func (v vocabulary[T]) name(value T) string {
	for i := range v {
		if v[i].value == value {
			return v[i].name
		}
	}
	return ""
}

// appendFolded drops what does not change a word: case, width, spacing and joining punctuation.
// Before a digit, punctuation does change it: -1 is not 1.
func appendFolded(dst []byte, text string) []byte {
	if !isASCII(text) {
		text = norm.NFKC.String(text)
	}
	for i, r := range text {
		joins := r == '_' || r == '-' || r == '.' || r == '/' || r == '\'' || r == '?' || r == ':' || r == '*'
		if isBlank(r) || joins && (i+1 == len(text) || !isDigit(text[i+1])) {
			continue
		}
		dst = utf8.AppendRune(dst, unicode.ToLower(r))
	}
	return dst
}

func fold(text string) string { return string(appendFolded(nil, text)) }

// trim removes stray blanks. Cells that have none, as most do, cost two comparisons.
func trim(text string) string {
	if text == "" || text[0]-'!' <= '~'-'!' && text[len(text)-1]-'!' <= '~'-'!' {
		return text
	}
	return strings.TrimFunc(text, isBlank)
}

// invisibles are the zero-width space, word joiner, direction marks, the byte-order mark of a file
// joined to another, and the DOS end-of-file mark.
var invisibles = []rune{0x200b, 0x2060, 0x200e, 0x200f, 0xfeff, 0x1a}

func isBlank(r rune) bool {
	return (r <= ' ' || r >= utf8.RuneSelf) && (unicode.IsSpace(r) || slices.Contains(invisibles, r))
}

func isDigit(b byte) bool { return b-'0' <= 9 }

func isDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
