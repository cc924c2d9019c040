package rest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// A patch is a body that names the fields to set. Unlike fields, it holds lists of
// text, and tells null, which restores a default, from empty text, which is an error.
type patch map[string]any

// patch reads the body. Each of the fields in lists must be an array of objects, and becomes a []patch.
func (r *request) patch(lists ...string) (patch, *problem) {
	if _, p := r.query(); p != nil {
		return nil, p
	}
	given, err := parsePatch(r.PostBody(), lists...)
	if err != nil {
		return nil, malformed("the body %v", err)
	}
	return given, nil
}

func parsePatch(body []byte, lists ...string) (patch, error) {
	if !utf8.Valid(body) {
		return nil, errors.New("is not UTF-8")
	}
	in := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\uFEFF"))))
	in.UseNumber()
	if open, _ := in.Token(); open != json.Delim('{') {
		return nil, errors.New("must be a JSON object")
	}
	given := patch{}
	for in.More() {
		var value any
		key, err := in.Token()
		name, _ := key.(string)
		if err == nil && slices.Contains(lists, name) {
			if value, err = parsePatches(in, name); err != nil {
				return nil, err
			}
		} else if err == nil {
			err = in.Decode(&value)
		}
		if err != nil {
			return nil, fmt.Errorf("is not valid JSON: %w", err)
		}
		if _, repeated := given[name]; repeated {
			return nil, fmt.Errorf("gives the field %s twice", textfile.Quote(name))
		}
		given[name] = value
	}
	if end, _ := in.Token(); end != json.Delim('}') {
		return nil, errors.New("does not close its JSON object")
	}
	if _, err := in.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("goes on after the JSON object")
	}
	return given, nil
}

func parsePatches(in *json.Decoder, name string) ([]patch, error) {
	var entries []json.RawMessage
	if err := in.Decode(&entries); err != nil {
		return nil, fmt.Errorf("must give %s as a JSON array of objects", name)
	}
	list := make([]patch, len(entries))
	for i, entry := range entries {
		var err error
		if list[i], err = parsePatch(entry); err != nil {
			return nil, fmt.Errorf("has %s[%d], which %w", name, i, err)
		}
	}
	return list, nil
}

// fields is the content that an idempotency key stands for.
func (c patch) fields() fields {
	content := fields{}
	for name, value := range c {
		text, _ := json.Marshal(value) // it was decoded from JSON
		content[name] = string(text)
	}
	return content
}

// A valueReader checks one value of a patch, and stores it.
type valueReader func(value any) error

type setter struct {
	name string
	read valueReader
}

// An unknownName is a well-formed name of nothing.
type unknownName struct{ noun, name string }

func (e unknownName) Error() string { return fmt.Sprintf("there is no %s %q", e.noun, e.name) }

// take reads a field, which is null if it is left out, and removes it.
func (c patch) take(name string, read valueReader) *problem {
	err := read(c[name])
	delete(c, name)
	if unknown, ok := errors.AsType[unknownName](err); ok {
		return conflict("unknown_"+unknown.noun, "%s: %v", name, err)
	} else if err != nil {
		return malformed("%s %v", name, err)
	}
	return nil
}

func (c patch) apply(setters []setter) *problem {
	var known []string
	for _, s := range setters {
		known = append(known, s.name)
	}
	given := slices.Sorted(maps.Keys(c))
	for _, name := range given {
		if !slices.Contains(known, name) {
			return malformed("%s is not one of %s", textfile.Quote(name), strings.Join(known, ", "))
		}
		if slices.Contains(given, name+hashedSuffix) {
			return malformed("%s and %[1]s%s are both given; keep one", name, hashedSuffix)
		}
	}
	for _, s := range setters {
		if slices.Contains(given, s.name) {
			if p := c.take(s.name, s.read); p != nil {
				return p
			}
		}
	}
	return nil
}

func required(read valueReader) valueReader {
	return func(value any) error {
		if value == nil {
			return errors.New("is needed")
		}
		return read(value)
	}
}

// orDefault reads a value with parse, and takes null for usual.
func orDefault[T any](dst *T, usual T, parse func(value any) (T, error)) valueReader {
	return func(value any) (err error) {
		if *dst = usual; value != nil {
			*dst, err = parse(value)
		}
		return err
	}
}

// wordOf returns a string, number or boolean as text, and "" for anything else.
func wordOf(value any) string {
	switch value.(type) {
	case string, json.Number, bool:
		return strings.TrimSpace(fmt.Sprint(value))
	}
	return ""
}

var errNotText = errors.New("must be text in quotes")

func parseName(value any) (msg.Name, error) {
	text, ok := value.(string)
	if !ok {
		return msg.Name{}, errNotText
	}
	text = norm.NFC.String(strings.TrimSpace(text))
	return msg.NameOf(text), textfile.CheckName(text, len(msg.Name{}))
}

func nameInto(dst *msg.Name) valueReader { return orDefault(dst, msg.Name{}, parseName) }

// flagInto reads a field whose default is usual into a flag that is set when it is otherwise.
func flagInto(dst *msg.Bool, usual bool) valueReader {
	return orDefault(dst, msg.BoolFalse, func(value any) (msg.Bool, error) {
		word := strings.ToLower(wordOf(value))
		if word != "true" && word != "false" {
			return msg.BoolFalse, errors.New("must be true or false")
		}
		return msg.BoolOf((word == "true") != usual), nil
	})
}

func wholeInto[N ~uint8 | ~uint32](dst *N, usual, most N) valueReader {
	return orDefault(dst, usual, func(value any) (N, error) {
		n, err := strconv.ParseUint(wordOf(value), 10, 32)
		if err != nil || n < 1 || n > uint64(most) {
			return 0, fmt.Errorf("must be a whole number from 1 to %d, or null", uint32(most))
		}
		return N(n), nil
	})
}

func choiceInto[E fmt.Stringer](dst *E, usual E, choices ...E) valueReader {
	return orDefault(dst, usual, func(value any) (E, error) {
		var names []string
		for _, choice := range choices {
			if names = append(names, choice.String()); strings.EqualFold(wordOf(value), choice.String()) {
				return choice, nil
			}
		}
		return usual, fmt.Errorf("must be one of %s", strings.Join(names, ", "))
	})
}

// listInto refuses an empty list, which could mean all or none.
func listInto[T comparable](dst *[]T, most int, parse func(value any) (T, error)) valueReader {
	return orDefault(dst, nil, func(value any) (list []T, _ error) {
		values, _ := value.([]any)
		if len(values) == 0 || len(values) > most {
			return nil, fmt.Errorf("must be a list of 1 to %d values, or null", most)
		}
		listed := map[T]bool{}
		for _, v := range values {
			entry, err := parse(v)
			if err != nil {
				return nil, err
			}
			if listed[entry] {
				return nil, fmt.Errorf("lists %s twice", textfile.Quote(wordOf(v)))
			}
			list, listed[entry] = append(list, entry), true
		}
		return list, nil
	})
}

func firmInto(dst *msg.FirmID, d *directory.Directory) valueReader {
	return orDefault(dst, 0, func(value any) (msg.FirmID, error) {
		name, err := parseName(value)
		if err != nil {
			return 0, err
		}
		if firm := d.Firms.ByName(name.String()); firm != nil {
			return firm.Firm, nil
		}
		return 0, unknownName{"firm", name.String()}
	})
}
