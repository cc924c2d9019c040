package textfile

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	errBrokenWide = errors.New("the UTF-16 or UTF-32 text is damaged or cut short; save the file again as UTF-8")
)

// The UTF-32 marks come first, because one of them begins with a UTF-16 mark.
var byteOrderMarks = []struct {
	mark string
	wide encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
	{"\xef\xbb\xbf", nil},
}

// detectEncoding returns the UTF-16 or UTF-32 encoding of a file, if any, and the size of its mark.
func detectEncoding(head []byte) (wide encoding.Encoding, markBytes int) {
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.wide, len(m.mark)
		}
	}
	// Unmarked UTF-16 shows in its ASCII characters, whose high bytes are zero.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch even, odd := zeros[0], zeros[1]; {
	case odd > len(head)/8 && odd > 8*even:
		return utf16LE, 0
	case even > len(head)/8 && even > 8*odd:
		return utf16BE, 0
	}
	return nil, 0
}

// A cleaner passes UTF-8 through, reads any other byte as Windows-1252, and stops at a NUL.
// It decides character by character, so the same bytes give the same name anywhere in a file.
type cleaner struct {
	transform.NopResetter
	wasWide bool // the source is a UTF-16 or UTF-32 decoder, which marks damage with U+FFFD
	legacy  bool
}

// Transform implements transform.Transformer.
func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && c.isClean(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		r, size := utf8.DecodeRune(src[read:])
		switch {
		case r == 0:
			return written, read, errBinary
		case r != utf8.RuneError:
		case size == 1 && !atEOF && !utf8.FullRune(src[read:]):
			return written, read, transform.ErrShortSrc
		case c.wasWide:
			return written, read, errBrokenWide
		case size == 1:
			r, c.legacy = decodeLegacy(src[read]), true
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

func (c *cleaner) isClean(text []byte) bool {
	if c.wasWide && bytes.Contains(text, []byte("\ufffd")) {
		return false
	}
	return bytes.IndexByte(text, 0) < 0 && utf8.Valid(text)
}

// decodeLegacy keeps the five bytes that Windows-1252 leaves unassigned apart, as Windows does.
func decodeLegacy(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}
