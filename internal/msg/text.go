package msg

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/big"
	"net/netip"
	"reflect"
	"strconv"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/shopspring/decimal"
)

// A word is an enum value's name in lower case, and its description in the schema.
type word struct{ name, meaning string }

func wordAt(words []word, n int) word {
	if n < len(words) && words[n].name != "" {
		return words[n]
	}
	return word{name: strconv.Itoa(n)}
}

// Meaning says in a sentence what the reason stands for.
func (v Reason) Meaning() string { return wordAt(wordsOfReason, int(v)).meaning }

func unpadded(text []byte) []byte {
	if end := bytes.IndexByte(text, 0); end >= 0 {
		return text[:end]
	}
	return text
}

// BoolOf converts b.
func BoolOf(b bool) Bool {
	if b {
		return BoolTrue
	}
	return BoolFalse
}

// AppendText appends t in RFC 3339 and UTC, or nothing while the clock has not been set.
func (t Time) AppendText(dst []byte) ([]byte, error) {
	if t == 0 {
		return dst, nil
	}
	return time.Unix(0, int64(t)).UTC().AppendFormat(dst, time.RFC3339Nano), nil
}

// MarshalText implements encoding.TextMarshaler.
func (t Time) MarshalText() ([]byte, error) { return t.AppendText(nil) }

// MarshalText implements encoding.TextMarshaler.
func (d Digest) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, d[:]), nil }

// MarshalText implements encoding.TextMarshaler.
func (a Address) MarshalText() ([]byte, error) { return netip.AddrFrom16(a).MarshalText() }

// MarshalJSON writes true or false.
func (v Bool) MarshalJSON() ([]byte, error) { return strconv.AppendBool(nil, v != BoolFalse), nil }

// MarshalText writes the amount in whole units of the currency.
func (a Amount) MarshalText() ([]byte, error) {
	n := new(big.Int).SetUint64(a.High)
	return decimal.NewFromBigInt(n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(a.Low)), -18).MarshalText()
}

// SourceOf converts a range of addresses.
func SourceOf(p netip.Prefix) DefineUserSource {
	return DefineUserSource{p.Addr().As16(), uint8(p.Bits() + 128 - p.Addr().BitLen())}
}

// Contains reports whether an address is in the range.
func (s DefineUserSource) Contains(a netip.Addr) bool {
	return netip.PrefixFrom(netip.AddrFrom16(s.Address), int(s.Bits)).Contains(netip.AddrFrom16(a.As16()))
}

// Valid reports whether id is text as the venue takes it: not empty, UTF-8 with
// no control characters, and only zero bytes after it.
func (id *ClientID) Valid() bool { return id[0] != 0 && printable(id[:]) }

// Is compares two ids without the call that == makes for 36 bytes.
func (id *ClientID) Is(other *ClientID) bool {
	return *(*[16]byte)(id[:]) == *(*[16]byte)(other[:]) && *(*[16]byte)(id[16:]) == *(*[16]byte)(other[16:]) && *(*[4]byte)(id[32:]) == *(*[4]byte)(other[32:])
}

// Set copies an id without the call that = makes where the two might overlap.
func (id *ClientID) Set(from *ClientID) {
	*(*[16]byte)(id[:]) = *(*[16]byte)(from[:])
	*(*[16]byte)(id[16:]) = *(*[16]byte)(from[16:])
	*(*[4]byte)(id[32:]) = *(*[4]byte)(from[32:])
}

// Printable is Valid for a client's text that may be empty.
func (id *ClientID) Printable() bool { return printable(id[:]) }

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

// Session names the day's sessions, as in 20261221.
func (d Date) Session() Session {
	return SessionOf(time.Unix(0, 0).UTC().AddDate(0, 0, int(d)).Format("20060102"))
}

// A content is a part of a message with its key in JSON. The block has no key.
type content struct {
	key   string
	value any // a generated struct, a slice of them, a nested Message or text
}

// MarshalJSON writes the message as an object with its name under "type". Secrets are left out.
func (m Message) MarshalJSON() ([]byte, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	out := fmt.Appendf(nil, `{"type":%q`, m.Template())
	for _, c := range m.contents() {
		text, err := json.Marshal(c.value)
		switch {
		case err != nil:
			return nil, err
		case c.key != "":
			out = fmt.Appendf(out, `,%q:%s`, c.key, text)
		case len(text) > len("{}"):
			out = fmt.Appendf(out, `,%s`, text[1:len(text)-1])
		}
	}
	return append(out, '}'), nil
}

// Same reports whether two valid messages say the same, even in different versions of the schema.
func (m Message) Same(other Message) bool {
	return m.Template() == other.Template() && reflect.DeepEqual(m.contents(), other.contents())
}

// DateAt returns the date on which t falls in a time zone.
func (t Time) DateAt(zone *time.Location) Date {
	const secondsPerDay = 24 * 60 * 60
	local := time.Unix(0, int64(t)).In(zone)
	_, offset := local.Zone()
	return Date((local.Unix() + int64(offset)) / secondsPerDay)
}
