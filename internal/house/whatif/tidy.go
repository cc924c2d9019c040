package whatif

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/risk/clearing"
)

// A walker holds JSON to the shape of a Case, which encoding/json would not: that lets a repeated key
// replace the first, and does not say where a bad amount is. It writes the same text with its keys folded.
type walker struct {
	in  *json.Decoder
	out []byte
}

func tidy(text []byte) ([]byte, error) {
	text = bytes.TrimRight(text, "\x1a \t\r\n") // with the end-of-file mark of old Windows tools
	if len(text) == 0 {
		return nil, errors.New("the file is empty; it needs a JSON object with a loss")
	}
	w := walker{in: json.NewDecoder(bytes.NewReader(text))}
	w.in.UseNumber()
	err := w.value(reflect.TypeFor[Case](), "")
	if err == nil {
		if _, end := w.in.Token(); !errors.Is(end, io.EOF) {
			err = errors.New("the file goes on after its JSON object")
		}
	}
	if err != nil {
		before := bytes.ReplaceAll(text[:w.in.InputOffset()], []byte("\r\n"), []byte("\n"))
		return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(before, []byte("\n"))+bytes.Count(before, []byte("\r")), err)
	}
	return w.out, nil
}

func (w *walker) token() (json.Token, error) {
	t, err := w.in.Token()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, fmt.Errorf("this is not valid JSON: %w", err)
	}
	return t, nil
}

func (w *walker) put(t json.Token) {
	text, _ := json.Marshal(t) // it came of JSON
	w.out = append(w.out, text...)
}

func (w *walker) value(shape reflect.Type, path string) error {
	t, err := w.token()
	if err != nil {
		return err
	}
	var wanted string
	switch kind := shape.Kind(); {
	case shape == reflect.TypeFor[clearing.Money]() || shape == reflect.TypeFor[decimal.Decimal]():
		return w.amount(t, path)
	case kind == reflect.Slice && t == json.Delim('['):
		return w.list(shape.Elem(), path)
	case kind == reflect.Slice:
		wanted = "a list in square brackets"
	case kind == reflect.Struct || kind == reflect.Map:
		if wanted = "an object in braces"; t == json.Delim('{') {
			return w.object(shape, path)
		}
	case kind == reflect.Int && fmt.Sprint(t) == fmt.Sprint(version):
		w.put(json.Number(fmt.Sprint(version)))
		return nil
	case kind == reflect.Int:
		wanted = fmt.Sprintf("%d, the only one that this Outcry reads", version)
	case reflect.TypeOf(t) == shape:
		w.put(t)
		return nil
	case kind == reflect.Bool:
		wanted = "true or false"
	default:
		wanted = "text in quotes"
	}
	return fmt.Errorf("%s must be %s", named(path), wanted)
}

func named(path string) string {
	if path == "" {
		return "the file"
	}
	return path[1:]
}

func (w *walker) amount(t json.Token, path string) error {
	if kind := reflect.ValueOf(t).Kind(); kind != reflect.String {
		return fmt.Errorf(`%s must be an amount, such as "1000000"`, named(path))
	}
	var m clearing.Money
	if err := m.UnmarshalText(fmt.Append(nil, t)); err != nil {
		return fmt.Errorf("%s: %w", named(path), err)
	}
	if m.Sign() < 0 {
		return fmt.Errorf("%s is %v; no amount may be negative", named(path), m)
	}
	w.put(m.String())
	return nil
}

func (w *walker) list(element reflect.Type, path string) error {
	w.out = append(w.out, '[')
	for i := 0; w.in.More(); i++ {
		if err := w.value(element, fmt.Sprintf("%s[%d]", path, i)); err != nil {
			return err
		}
		w.out = append(w.out, ',')
	}
	return w.end(']')
}

func (w *walker) end(bracket byte) error {
	w.out = append(bytes.TrimSuffix(w.out, []byte(",")), bracket)
	_, err := w.token()
	return err
}

func (w *walker) object(shape reflect.Type, path string) error {
	w.out = append(w.out, '{')
	for seen := map[string]bool{}; w.in.More(); {
		t, err := w.token()
		if err != nil {
			return err
		}
		key := norm.NFC.String(strings.ToLower(strings.TrimSpace(fmt.Sprint(t))))
		member, err := memberOf(shape, key)
		if err == nil && seen[key] {
			err = fmt.Errorf("%s is given twice", textfile.Quote(key))
		}
		if err != nil {
			return fmt.Errorf("in %s, %w", named(path), err)
		}
		seen[key] = true
		w.put(key)
		w.out = append(w.out, ':')
		if err := w.value(member, path+"."+key); err != nil {
			return err
		}
		w.out = append(w.out, ',')
	}
	return w.end('}')
}

func memberOf(shape reflect.Type, key string) (reflect.Type, error) {
	if shape.Kind() == reflect.Map {
		if err := textfile.CheckName(key, maxNameBytes); err != nil {
			return nil, fmt.Errorf("a tranche's name %w", err)
		}
		return shape.Elem(), nil
	}
	known := map[string]reflect.Type{}
	for _, f := range reflect.VisibleFields(shape) {
		if !f.Anonymous {
			known[f.Tag.Get("json")] = f.Type
		}
	}
	if known[key] == nil {
		return nil, fmt.Errorf("the key %s is not one of %s", textfile.Quote(key), strings.Join(slices.Sorted(maps.Keys(known)), ", "))
	}
	return known[key], nil
}
