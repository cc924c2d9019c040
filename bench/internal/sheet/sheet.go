package sheet

import (
	"bufio"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"
	"unicode"
)

// A Sheet is tables, under the conditions in which they were measured.
type Sheet struct {
	Title  string
	Facts  []Fact
	Tables []Table
}

// A Fact is one of those conditions.
type Fact struct{ Name, Text string }

// WriteText prints the sheet without its plots.
func (s *Sheet) WriteText(w io.Writer) error {
	out, width := bufio.NewWriter(w), 0
	for _, f := range s.Facts {
		width = max(width, len(f.Name))
	}
	for _, f := range s.Facts {
		printLine(out, fmt.Sprintf("%-*s  %s", width, f.Name, f.Text))
	}
	for _, t := range s.Tables {
		fmt.Fprintln(out)
		t.writeText(out)
	}
	return out.Flush()
}

// printLine drops control characters, since the text may be from someone else's file.
func printLine(w io.Writer, text string) {
	fmt.Fprintln(w, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return -1
		}
		return r
	}, strings.TrimRight(text, " ")))
}

//go:embed page.html
var page string

// WriteHTML writes the sheet as one page.
func (s *Sheet) WriteHTML(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{"number": Number, "draw": draw}).Parse(page)
	if err != nil {
		return err
	}
	return t.Execute(w, s)
}
