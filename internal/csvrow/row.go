package csvrow

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
)

// A Row is reused for every line of a report. A cell that is not set is empty, and setting one again replaces it.
type Row struct {
	// Separator is a comma unless it is changed.
	Separator byte

	columns []string
	places  map[string]int
	cells   [][]byte
}

// New takes the names of the columns, separated by commas.
func New(header string) *Row {
	r := &Row{Separator: ',', places: map[string]int{}}
	for i, name := range strings.Split(header, ",") {
		name = strings.TrimSpace(name)
		r.columns, r.places[name] = append(r.columns, name), i
	}
	r.cells = make([][]byte, len(r.columns))
	return r
}

// Header returns the first line.
func (r *Row) Header() string { return strings.Join(r.columns, string(r.Separator)) + "\n" }

func (r *Row) emptied(column string) *[]byte {
	i, known := r.places[column]
	if !known {
		panic(fmt.Sprintf("csvrow: there is no column %q", column))
	}
	r.cells[i] = r.cells[i][:0]
	return &r.cells[i]
}

// Text sets a cell to what a user may have typed.
func (r *Row) Text(column string, text []byte) {
	cell := r.emptied(column)
	*cell = textfile.AppendCell(*cell, text)
	if bytes.IndexByte(text, r.Separator) >= 0 && (*cell)[0] != '"' {
		*cell = []byte(`"` + string(*cell) + `"`)
	}
}

// Word sets a cell to a code or a number of the venue's own, which needs no quotes.
func (r *Row) Word(column, word string) {
	cell := r.emptied(column)
	*cell = append(*cell, word...)
}

// ID sets a cell to a number that counts from 1, and leaves it empty for 0.
func (r *Row) ID(column string, id uint64) {
	if cell := r.emptied(column); id != 0 {
		*cell = strconv.AppendUint(*cell, id, 10)
	}
}

// Steps sets a cell to so many ticks or lots.
func (r *Row) Steps(column string, step unit.Step, count int64) {
	cell := r.emptied(column)
	*cell = step.Append(*cell, count)
}

// Time sets a cell as [AppendTime] writes it.
func (r *Row) Time(column string, t msg.Time) {
	cell := r.emptied(column)
	*cell = AppendTime(*cell, t)
}

// Date sets a cell to a date, and leaves it empty for 0.
func (r *Row) Date(column string, d msg.Date) {
	if cell := r.emptied(column); d != 0 {
		*cell = append(*cell, calendar.FormatDate(d)...)
	}
}

// AppendTo appends the line, with no line feed, and clears the row.
func (r *Row) AppendTo(dst []byte) []byte {
	for _, cell := range r.cells {
		dst = append(append(dst, cell...), r.Separator)
	}
	r.Clear()
	return dst[:len(dst)-1]
}

// Clear empties every cell.
func (r *Row) Clear() {
	for i := range r.cells {
		r.cells[i] = r.cells[i][:0]
	}
}

// AppendTime appends a time in UTC with all nine decimals, so that times sort as text. It appends nothing for 0.
func AppendTime(dst []byte, t msg.Time) []byte {
	if t == 0 {
		return dst
	}
	return time.Unix(0, int64(t)).UTC().AppendFormat(dst, "2006-01-02T15:04:05.000000000Z")
}
