package register

import (
	"slices"
	"strings"
)

// rowsAtOnce is how many rows share a statement. More gain nothing.
const rowsAtOnce = 32

// An insertion adds many rows to a table, several to a statement, which spares SQLite finding its place for each.
type insertion struct {
	writer    *writer
	columns   int
	one, many string
	values    []any
}

func (w *writer) insertion(table string, columns int) *insertion {
	// Under FAIL a statement keeps no journal of its own. A failure abandons the whole transaction anyway.
	row := "(?" + strings.Repeat(", ?", columns-1) + ")"
	one := "INSERT OR FAIL INTO " + table + " VALUES " + row
	return &insertion{writer: w, columns: columns, one: one, many: one + strings.Repeat(", "+row, rowsAtOnce-1)}
}

// add takes a row, whose values must not change until finish.
func (in *insertion) add(values ...any) {
	if in.values = append(in.values, values...); len(in.values) == rowsAtOnce*in.columns {
		in.writer.exec(in.many, in.values...)
		in.values = in.values[:0]
	}
}

func (in *insertion) finish() {
	for row := range slices.Chunk(in.values, in.columns) {
		in.writer.exec(in.one, row...)
	}
}
