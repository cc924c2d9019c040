package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/textfile"
)

const (
	maxNameBytes  = 64
	booleanAdvice = "write true or false"
)

var errNotText = errors.New("must be text; put it in quotes")

// word is a scalar's text without the spaces around it; a list or table has none.
func (v *value) word() string { return strings.TrimSpace(v.text) }

func name(dst *string) reader {
	return func(v *value) error {
		if v.kind != unstable.String {
			return errNotText
		}
		*dst = norm.NFC.String(v.word()) // as order flows do
		if textfile.CheckName(*dst, maxNameBytes) != nil {
			return fmt.Errorf("a name is 1 to %d bytes long, with no control characters", maxNameBytes)
		}
		return nil
	}
}

func boolean(dst *bool) reader {
	return func(v *value) error {
		*dst = strings.EqualFold(v.word(), "true")
		if !*dst && !strings.EqualFold(v.word(), "false") {
			return errors.New(booleanAdvice)
		}
		return nil
	}
}

// choice reads an enum whose values index names. A value named "" cannot be chosen.
func choice[E ~uint8](dst *E, names []string) reader {
	return func(v *value) error {
		i := slices.Index(names, strings.ToLower(v.word()))
		if i < 0 || names[i] == "" {
			return fmt.Errorf("write one of: %s", strings.TrimPrefix(strings.Join(names, ", "), ", "))
		}
		*dst = E(i)
		return nil
	}
}

func whole[N ~int | ~int64 | ~uint8 | ~uint32](dst *N, least, most N) reader {
	return func(v *value) error {
		base := 10
		if v.kind == unstable.Integer {
			base = 0 // underscores and the prefixes 0x, 0o and 0b, as in Go
		}
		n, err := strconv.ParseInt(v.word(), base, 64)
		if err != nil || n < int64(least) || n > int64(most) {
			return fmt.Errorf("write a whole number from %d to %d", least, most)
		}
		*dst = N(n)
		return nil
	}
}

func duration(dst *time.Duration, least time.Duration) reader {
	return func(v *value) (err error) {
		amount, suffix := splitUnit(v.word())
		if *dst, err = time.ParseDuration(amount + suffix); err != nil {
			return errors.New(`write a duration with its unit, such as "200us", "50ms" or "1s"`)
		}
		if *dst < least {
			return fmt.Errorf("must be at least %s", least)
		}
		return nil
	}
}

func durationWithin(dst *time.Duration, least, most time.Duration) reader {
	return func(v *value) error {
		err := duration(dst, least)(v)
		if err == nil && *dst > most {
			err = fmt.Errorf("must be at most %.0fh", most.Hours())
		}
		return err
	}
}

// splitUnit splits "64 MiB" into "64" and "mib".
func splitUnit(text string) (amount, suffix string) {
	amount = strings.TrimRightFunc(text, unicode.IsLetter)
	return strings.TrimSpace(amount), strings.ToLower(text[len(amount):])
}

// instant reads a time with its offset, in quotes or as TOML's own.
func instant(dst *time.Time) reader {
	return func(v *value) error {
		text := strings.ToUpper(strings.Replace(v.word(), " ", "T", 1))
		t, err := time.Parse(time.RFC3339, text)
		if err != nil {
			t, err = time.Parse("2006-01-02T15:04:05Z0700", text)
		}
		switch *dst = t.UTC(); {
		case err != nil:
			return errors.New(`write a date, a time and its offset, such as "2026-12-23T17:00:00-05:00"`)
		case dst.Year() <= 1970 || dst.Year() > 2261:
			return errors.New("the year must be from 1971 to 2261")
		}
		return nil
	}
}

// parsed makes a reader of another package's parser.
func parsed[T any](dst *T, parse func(string) (T, error)) reader {
	return func(v *value) (err error) {
		*dst, err = parse(v.word())
		return err
	}
}

func path(dst *string) reader {
	return func(v *value) error {
		if *dst = v.word(); v.kind != unstable.String || *dst == "" {
			return errors.New("write a file's path in quotes")
		}
		return nil
	}
}
