package flow

import (
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/width"

	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
)

// A numberReader reads numbers as people write them, by respelling them for unit.Parse.
type numberReader struct {
	mark convention[DecimalMark]
	// In a comma-separated file 1.234 is the format's own spelling, and needs no evidence.
	pointIsDefault bool
	plainOnly      bool
}

func (r *numberReader) read(text string, line int) (unit.Number, error) {
	if r.plainOnly || r.mark.value == DecimalPoint && isPlain(text) || isDigits(text) {
		return unit.Parse(text)
	}
	point, comma, err := readings(text)
	if err != nil {
		return unit.Number{}, err
	}
	mark := evidence(point, comma)
	if mark == 0 {
		if point.number == comma.number {
			return point.number, nil
		}
		mark = r.mark.value
	}
	if mark == 0 {
		if !r.pointIsDefault || strings.Contains(tidyNumber(text), ",") {
			return unit.Number{}, fmt.Errorf("%s may be %s or %s, and the rows near it do not tell; %w",
				textfile.Quote(text), point.number, comma.number, errAmbiguousNumber)
		}
		mark = DecimalPoint
	}
	if !r.mark.observe(mark, line) {
		return unit.Number{}, fmt.Errorf("%s is written for a decimal %s, but %s set the decimal mark to a %s; use one mark throughout, or pass --decimal %[2]s",
			textfile.Quote(text), mark, r.mark.source("--decimal"), r.mark.value)
	}
	if mark == DecimalComma {
		return comma.number, nil
	}
	return point.number, nil
}

// observe settles the decimal mark if text can be read only one way, and reports whether it is settled.
func (r *numberReader) observe(text string, line int) bool {
	if text != "" && !isDigits(text) {
		if point, comma, err := readings(text); err == nil {
			r.mark.observe(evidence(point, comma), line)
		}
	}
	return r.mark.value != 0
}

// isPlain reports whether text holds only digits and at most one point.
func isPlain(text string) bool {
	points := 0
	for i := range len(text) {
		if text[i] == '.' {
			points++
		} else if !isDigit(text[i]) {
			return false
		}
	}
	return points <= 1
}

// A reading is what a cell means under one decimal mark.
type reading struct {
	number unit.Number
	valid  bool
}

func evidence(point, comma reading) DecimalMark {
	switch {
	case point.valid == comma.valid:
		return 0
	case point.valid:
		return DecimalPoint
	}
	return DecimalComma
}

// readings reads text under both marks. Unless it fails, at least one reading is valid.
func readings(text string) (point, comma reading, err error) {
	if len(text) <= unit.MaxTextBytes {
		tidy := tidyNumber(text)
		var pointErr, commaErr error
		point.number, pointErr = parseMarked(tidy, '.', ',')
		comma.number, commaErr = parseMarked(tidy, ',', '.')
		point.valid, comma.valid = pointErr == nil, commaErr == nil
		if point.valid || comma.valid {
			return point, comma, nil
		}
		if errors.Is(commaErr, unit.ErrRange) {
			return point, comma, commaErr
		}
		if errors.Is(pointErr, unit.ErrRange) {
			return point, comma, pointErr
		}
	}
	// The parser's own words for the text as it was typed.
	point.number, err = unit.Parse(text)
	point.valid = err == nil
	return point, comma, err
}

// tidyNumber respells signs and full-width digits in ASCII, and drops a currency sign.
func tidyNumber(text string) string {
	if !isASCII(text) {
		text = strings.Map(tidyRune, text)
	}
	negative := false
	switch {
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		text, negative = text[1:len(text)-1], true
	case strings.HasSuffix(text, "-"):
		text, negative = text[:len(text)-1], true
	case strings.HasPrefix(text, "-$"):
		text, negative = text[1:], true
	}
	if text = strings.Trim(text, "$ "); negative {
		return "-" + text
	}
	return text
}

func tidyRune(r rune) rune {
	switch {
	case r == '−' || r == '–' || r == '‐' || r == '‑':
		return '-'
	case r == '€' || r == '£' || r == '¥':
		return '$'
	case r == '’':
		return '\''
	case isBlank(r):
		return ' '
	}
	// Only width is folded: a superscript or a fraction is not a digit.
	if narrow := width.LookupRune(r).Narrow(); narrow != 0 {
		return narrow
	}
	return r
}

// parseMarked reads text with the given decimal mark. Thousands may be set off by the other mark,
// spaces or apostrophes, but only in threes and not with an exponent.
func parseMarked(text string, mark, other byte) (unit.Number, error) {
	var buf [unit.MaxTextBytes]byte
	plain := buf[:0]
	if text != "" && (text[0] == '-' || text[0] == '+') {
		plain, text = append(plain, text[0]), text[1:]
	}
	var thousands byte
	end, run := 0, 0
	for ; end < len(text); end++ {
		b := text[end]
		if isDigit(b) {
			plain, run = append(plain, b), run+1
			continue
		}
		if b != other && b != ' ' && b != '\'' {
			break
		}
		first := thousands == 0 && run >= 1 && run <= 3 && text[0] != '0'
		if !first && (b != thousands || run != 3) {
			return unit.Number{}, unit.ErrSyntax
		}
		thousands, run = b, 0
	}
	rest := text[end:]
	if thousands != 0 && (run != 3 || strings.ContainsAny(rest, "eE")) {
		return unit.Number{}, unit.ErrSyntax
	}
	if rest != "" && rest[0] == mark {
		plain, rest = append(plain, '.'), rest[1:]
	}
	return unit.Parse(string(append(plain, rest...)))
}
