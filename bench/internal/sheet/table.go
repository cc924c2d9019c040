package sheet

import (
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A Table is figures under one title. The title and the names of rows and columns
// hold no measured value, so that two runs can be matched by them.
type Table struct {
	Title   string
	Note    string
	Columns []string
	Rows    []Row
	Plots   []Plot // shown only in HTML
	// Compared are the columns that are worth comparing between runs; nil is all.
	Compared []string
}

// A Row is one case, with a remark that sets it against its baseline.
type Row struct {
	Name    string
	Cells   []float64
	Against string
}

// Add appends a row.
func (t *Table) Add(name, against string, cells ...float64) {
	t.Rows = append(t.Rows, Row{name, cells, against})
}

var english = message.NewPrinter(language.English)

// Number writes a figure to three significant digits, or as a whole number with its thousands marked.
func Number(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return "-"
	case size >= 99.95 || x == math.Trunc(x):
		return english.Sprintf("%.0f", x)
	default:
		return fmt.Sprintf("%.*f", min(4, 2-int(math.Floor(math.Log10(size)))), x)
	}
}

// writeText aligns the numbers on the right.
func (t *Table) writeText(w io.Writer) {
	lines := [][]string{append([]string{t.Title}, t.Columns...)}
	for _, row := range t.Rows {
		line := []string{"  " + row.Name}
		for _, cell := range row.Cells {
			line = append(line, Number(cell))
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	for n, line := range lines {
		text := fmt.Sprintf("%-*s", widths[0], line[0])
		for i := 1; i < len(line); i++ {
			text += fmt.Sprintf("%*s", widths[i]+3, line[i])
		}
		if n > 0 {
			text += "   " + t.Rows[n-1].Against
		}
		printLine(w, text)
	}
	if t.Note != "" {
		printLine(w, "  "+t.Note)
	}
}
