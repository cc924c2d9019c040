package flow

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/textfile"
)

// oddities records what a file has shown so far, so that each warning is given once.
type oddities struct {
	legacy, multiLine, roundedID bool
	wideRow, fittingRow          bool // a row with more cells than the header; one without
}

var roundedIDPattern = regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`)

// checkWidth refuses a row whose cells may have slipped out from under their column names.
func (r *Reader) checkWidth() error {
	h, cells, line := &r.header, r.record.cells, r.record.line
	const remedy = "put quotes around any value that holds the separator"
	for i := h.named; i < len(cells); i++ {
		if cells[i] != "" {
			return r.errorAt(line, h.label(i), fmt.Errorf("%s lies beyond the header's %d columns; name its column, or %s",
				textfile.Quote(cells[i]), h.named, remedy))
		}
	}
	if len(cells) <= len(h.names) {
		r.seen.fittingRow = true
		return nil
	}
	// A decimal comma with no quotes pushes empty cells over the edge. Rows that are all too wide
	// only end in a separator.
	if r.seen.fittingRow && r.scanner.separator == ',' {
		for _, c := range numberColumns {
			if i := h.place[c]; i != absent && mayBeSplitNumber(cells[i], cells[i+1]) {
				return r.errorAt(line, h.label(i), fmt.Errorf("the row has %d cells but the header %d, so %s may be one number; remove the extra commas, or %s",
					len(cells), len(h.names), textfile.Quote(cells[i]+","+cells[i+1]), remedy))
			}
		}
	}
	if !r.seen.wideRow {
		r.seen.wideRow = true
		r.warnAt(line, fmt.Sprintf("the row has %d cells but the header %d; ignoring the empty ones at its end", len(cells), len(h.names)))
	}
	return nil
}

func mayBeSplitNumber(left, right string) bool {
	return isDigits(strings.TrimPrefix(left, "-")) && right != "" && isDigit(right[0])
}

// isDecoration reports whether a record that is no order is safe to pass over: a repeated header,
// a code fence, or a comment that fills one cell.
func (r *Reader) isDecoration(cells []string) bool {
	alone := !slices.ContainsFunc(cells[1:], func(cell string) bool { return cell != "" })
	return r.header.repeats(cells) || alone && (strings.HasPrefix(cells[0], "```") || strings.HasPrefix(cells[0], "# "))
}

func (r *Reader) warnOfEncoding() {
	if !r.seen.legacy && r.text.Legacy() {
		r.seen.legacy = true
		r.warnAt(0, "some bytes are not UTF-8 and were read as Windows-1252; if names look wrong, save the file as UTF-8")
	}
}

// warnOfOddities points out rows that are valid but may not be what was meant.
func (r *Reader) warnOfOddities(row *Row) {
	if r.record.lastLine > row.Line && !r.seen.multiLine {
		r.seen.multiLine = true
		r.warnAt(row.Line, fmt.Sprintf("a quoted cell runs on to line %d, so these lines are one row", r.record.lastLine))
	}
	if id := row.ID; len(id) > 4 && id[len(id)-3] == '+' && !r.seen.roundedID && roundedIDPattern.MatchString(id) {
		r.seen.roundedID = true
		r.warnAt(row.Line, fmt.Sprintf("the id %s looks rounded by a spreadsheet, so orders may share ids; format the column as text", textfile.Quote(id)))
	}
}
