package bench

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/outcry/outcry/bench/internal/sheet"
	"github.com/outcry/outcry/internal/textfile"
)

// A Comparison sets the figures that two runs share side by side.
type Comparison struct{ sheet sheet.Sheet }

// Compare reads two files of a Report's JSON.
func Compare(oldPath, newPath string) (*Comparison, error) {
	before, oldErr := readReport(oldPath)
	after, newErr := readReport(newPath)
	if err := errors.Join(oldErr, newErr); err != nil {
		return nil, err
	}
	c := &Comparison{sheet.Sheet{Title: "Outcry benchmarks compared", Facts: []sheet.Fact{{Name: "Old", Text: oldPath}, {Name: "New", Text: newPath}}}}
	was, is := before.facts(), after.facts()
	for _, f := range was {
		if !slices.Contains(is, f) {
			f.Name = "Old " + strings.ToLower(f.Name)
		}
		c.sheet.Facts = append(c.sheet.Facts, f)
	}
	for _, f := range is {
		if !slices.Contains(was, f) {
			c.sheet.Facts = append(c.sheet.Facts, sheet.Fact{Name: "New " + strings.ToLower(f.Name), Text: f.Text})
		}
	}
	if c.sheet.Tables = sheet.Compare(before.tables(), after.tables()); c.sheet.Tables == nil {
		return nil, fmt.Errorf("%s and %s have no suite in common", oldPath, newPath)
	}
	return c, nil
}

// WriteTable prints the comparison for a person.
func (c *Comparison) WriteTable(w io.Writer) error { return c.sheet.WriteText(w) }

// WriteHTML writes it as one page.
func (c *Comparison) WriteHTML(w io.Writer) error { return c.sheet.WriteHTML(w) }

func readReport(path string) (*Report, error) {
	const mostBytes = 4 << 20
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	r := new(Report)
	text, err := textfile.Open(f)
	if err == nil {
		defer func() { _ = text.Close() }()
		err = json.NewDecoder(io.LimitReader(text, mostBytes)).Decode(r)
	}
	switch {
	case r.Format > reportFormat:
		return nil, fmt.Errorf("%s is in format %d, from a newer Outcry; this one reads format %d", path, r.Format, reportFormat)
	case err != nil:
		return nil, fmt.Errorf("%s is not a saved run: %w; make one with outcry bench --save FILE", path, err)
	case r.Format < 1:
		return nil, fmt.Errorf("%s is not a saved run: it has no format; make one with outcry bench --save FILE", path)
	}
	return r, nil
}
