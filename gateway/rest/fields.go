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

	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
)

// fields is a flat JSON object with each value as text, so numbers keep their exact digits.
type fields map[string]string

func parseFields(body []byte) (fields, error) {
	top, _, err := parseBody(body, "")
	return top, err
}

// parseBody reads a flat object whose field named list, unless that is "", is an array of flat objects.
func parseBody(body []byte, list string) (top fields, entries []fields, err error) {
	if !utf8.Valid(body) {
		return nil, nil, errors.New("the body is not UTF-8")
	}
	in := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\uFEFF"))))
	in.UseNumber()
	if top, entries, err = object(in, "the body", list); err != nil {
		return nil, nil, err
	}
	if _, err := in.Token(); !errors.Is(err, io.EOF) {
		return nil, nil, errors.New("the body goes on after the JSON object")
	}
	return top, entries, nil
}

func object(in *json.Decoder, what, list string) (out fields, entries []fields, _ error) {
	if open, _ := in.Token(); open != json.Delim('{') {
		return nil, nil, fmt.Errorf("%s must be a JSON object", what)
	}
	out = fields{}
	for in.More() {
		key, err := in.Token()
		if err != nil {
			return nil, nil, fmt.Errorf("%s is not valid JSON: %w", what, err)
		}
		name, _ := key.(string)
		if _, repeated := out[name]; repeated || name == list && entries != nil {
			return nil, nil, fmt.Errorf("the field %s is given twice", textfile.Quote(name))
		}
		if name == list && list != "" {
			if entries, err = array(in, list); err != nil {
				return nil, nil, err
			}
		} else if out[name], err = scalar(in); err != nil {
			return nil, nil, fmt.Errorf("the field %s %w", textfile.Quote(name), err)
		}
	}
	if end, _ := in.Token(); end != json.Delim('}') {
		return nil, nil, errors.New("the JSON object is not closed")
	}
	return out, entries, nil
}

func array(in *json.Decoder, name string) ([]fields, error) {
	if open, _ := in.Token(); open != json.Delim('[') {
		return nil, fmt.Errorf("%s must be a JSON array", name)
	}
	entries := []fields{}
	for in.More() {
		entry, _, err := object(in, "an entry", "")
		if err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", name, len(entries), err)
		}
		entries = append(entries, entry)
	}
	if end, _ := in.Token(); end != json.Delim(']') {
		return nil, fmt.Errorf("the array %s is not closed", name)
	}
	return entries, nil
}

func scalar(in *json.Decoder) (string, error) {
	token, err := in.Token()
	if err != nil {
		return "", fmt.Errorf("is not valid JSON: %w", err)
	}
	switch value := token.(type) {
	case string:
		return value, nil
	case json.Number:
		return value.String(), nil
	case bool:
		return strconv.FormatBool(value), nil
	case nil:
		return "", nil
	}
	return "", errors.New("must be a string, a number, true or false")
}

func (f fields) has(name string) bool {
	_, given := f[name]
	return given
}

func (f fields) need(names ...string) error {
	for _, name := range names {
		if !f.has(name) {
			return fmt.Errorf("%s is missing", name)
		}
	}
	return nil
}

// only refuses a field that is unknown or empty. Where leaving a field out means
// "any" or "no limit", neither a typo nor an unset variable may pass for that.
func (f fields) only(known ...string) error {
	for _, name := range slices.Sorted(maps.Keys(f)) {
		switch {
		case len(known) == 0:
			return fmt.Errorf("%s has no meaning here; leave it out", textfile.Quote(name))
		case !slices.Contains(known, name):
			return fmt.Errorf("%s is not one of %s", textfile.Quote(name), strings.Join(known, ", "))
		case f[name] == "":
			return fmt.Errorf("%s is empty; give it a value or leave it out", name)
		}
	}
	return nil
}

// number reads a decimal, which is zero if it is left out.
func (f fields) number(name string) (n unit.Number, err error) {
	if text, given := f[name]; given {
		if n, err = unit.Parse(text); err != nil {
			return n, fmt.Errorf("%s: %w", name, err)
		}
	}
	return n, nil
}

// query returns the arguments in the URL, which must be among those known.
func (r *request) query(known ...string) (fields, *problem) {
	args := fields{}
	for name, value := range r.QueryArgs().All() {
		if _, repeated := args[string(name)]; repeated {
			return nil, malformed("in the URL, %s is given twice", textfile.Quote(string(name)))
		}
		args[string(name)] = string(value)
	}
	if err := args.only(known...); err != nil {
		return nil, malformed("in the URL, %v", err)
	}
	return args, nil
}

// Depth and lists of orders are read on the pinned goroutine, so these bound what one request can cost it.
const (
	defaultRows = 1000
	maxRows     = 10_000
)

// count reads a whole number from the URL.
func (r *request) count(name string, usual, most int) (int, *problem) {
	if !r.QueryArgs().Has(name) {
		return usual, nil
	}
	n, err := strconv.Atoi(string(r.QueryArgs().Peek(name)))
	if err != nil || n < 1 || n > most {
		return 0, malformed("%s must be a whole number from 1 to %d", name, most)
	}
	return n, nil
}

// body returns the fields of a write that takes only those known, and nothing in its URL.
// One that takes none needs no body.
func (r *request) body(known ...string) (fields, *problem) {
	if _, p := r.query(); p != nil || len(known) == 0 && len(r.PostBody()) == 0 {
		return nil, p
	}
	content, err := parseFields(r.PostBody())
	if err == nil {
		err = content.only(known...)
	}
	if err != nil {
		return nil, malformed("%v", err)
	}
	return content, nil
}
