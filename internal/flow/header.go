package flow

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/textfile"
)

// The header must lie within this much of the start of the file.
const (
	maxPreambleLines = 200
	maxPreambleBytes = 256 << 10
)

const (
	separators = ",;\t|"
	absent     = -1
)

// A header says which cell of a record holds what.
type header struct {
	names   []string
	named   int              // the cells up to the last one with a name
	place   [columnCount]int // the cell of each column, or absent
	watched []watchedColumn
}

// findHeader skips title lines, and leaves the header in r.record and its separator in r.scanner.
func (r *Reader) findHeader() error {
	var (
		candidates   = separators
		titles       int
		size         int
		nearest      error // why the line most like a header is not one
		nearestKnown int
	)
	for r.scanner.line < maxPreambleLines && size < maxPreambleBytes {
		text, err := r.scanner.nextLine()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return r.errorAt(r.scanner.line+1, "", err)
		}
		size += len(text)
		if separator, ok := declaredSeparator(text); ok {
			candidates = separator
			continue
		}
		separator, known := r.guessSeparator(text, candidates)
		if known > 1 {
			r.scanner.separator = separator
			if err := r.scanner.split(text, &r.record); err != nil {
				return r.errorAt(r.record.line, "", err)
			}
			missing, lacks := r.missingColumn(r.record.cells)
			if !lacks {
				if titles > 0 {
					r.warnAt(r.record.line, fmt.Sprintf("this is the header; skipped %d line(s) of text above it", titles))
				}
				return nil
			}
			if known > nearestKnown {
				nearestKnown = known
				nearest = r.errorAt(r.record.line, "", fmt.Errorf("this looks like the header, but has no %s column; add it, or rename the column that holds it", missing))
			}
		}
		if trim(strings.Trim(text, separators)) != "" {
			titles++
		}
	}
	if nearest != nil {
		return nearest
	}
	if titles == 0 && r.scanner.line < maxPreambleLines && size < maxPreambleBytes {
		return r.errorAt(0, "", errors.New("the file is empty; it needs a header such as id,side,price,qty"))
	}
	return r.errorAt(0, "", fmt.Errorf("no header in the first %d lines or %d KiB; begin with one such as id,side,price,qty, separated by commas, semicolons, tabs or pipes",
		maxPreambleLines, maxPreambleBytes>>10))
}

// declaredSeparator reads the line with which a file tells Excel its separator: sep=;
func declaredSeparator(text string) (string, bool) {
	text = strings.ToLower(strings.TrimLeft(text, "\ufeff \""))
	if rest, ok := strings.CutPrefix(text, "sep="); ok && rest != "" && rest[0] != '"' && isASCII(rest[:1]) {
		return rest[:1], true
	}
	return "", false
}

// guessSeparator returns the candidate that splits text into the most known column names.
func (r *Reader) guessSeparator(text, candidates string) (separator byte, known int) {
	text = strings.ReplaceAll(text, `"`, "")
	for i := range len(candidates) {
		count := 0
		for name := range strings.SplitSeq(text, candidates[i:i+1]) {
			if _, found := r.findColumn(name); found {
				count++
			}
		}
		if count > known {
			separator, known = candidates[i], count
		}
	}
	return separator, known
}

// missingColumn tells a header from a line of export details such as "Account,A,Order,7".
func (r *Reader) missingColumn(names []string) (missing column, lacks bool) {
	var has [columnCount]bool
	for _, name := range names {
		if c, found := r.findColumn(name); found {
			has[c] = true
		}
	}
	if !has[colID] {
		return colID, true
	}
	return colSide, !has[colSide] && !has[colAction] && (!has[colPrice] || !has[colQty])
}

func (r *Reader) findColumn(text string) (column, bool) {
	name, _ := cutNote(text)
	if c, found := r.plainColumn(name); found {
		return c, true
	}
	return looseColumns.find(name)
}

func (r *Reader) plainColumn(name string) (column, bool) {
	if c, found := tradeColumns.find(name); found && r.options.trades {
		return c, true
	}
	return columns.find(name)
}

// cutNote splits "Price (USD)" into the name and the note. It drops the # of a commented header.
func cutNote(text string) (name, note string) {
	text = strings.TrimPrefix(text, "#")
	if i := strings.IndexAny(text, "(["); i > 0 {
		return text[:i], strings.Trim(text[i:], "()[] ")
	}
	return text, ""
}

// readHeader finds the header and gives each of its cells a meaning.
func (r *Reader) readHeader() error {
	if err := r.findHeader(); err != nil {
		return err
	}
	h := &r.header
	h.names = slices.Clone(r.record.cells)
	for c := range h.place {
		h.place[c] = absent
	}
	var others []int
	for i, text := range h.names {
		if text == "" {
			continue
		}
		h.named = i + 1
		name, _ := cutNote(text)
		if c, found := r.plainColumn(name); !found {
			others = append(others, i)
		} else if err := r.placeColumn(c, i); err != nil {
			return err
		}
	}
	plain := h.place
	for _, i := range others {
		name, _ := cutNote(h.names[i])
		if c, found := looseColumns.find(name); found && plain[c] == absent {
			if err := r.placeColumn(c, i); err != nil {
				return err
			}
			r.warnAt(r.record.line, fmt.Sprintf("reading the column %s as %s", textfile.Quote(h.names[i]), c))
		} else if kind, found := watchedNames.find(name); found {
			h.watched = append(h.watched, watchedColumn{i, kind})
			r.warnAt(r.record.line, fmt.Sprintf("the column %s is not part of the format; its values are checked against each row", textfile.Quote(h.names[i])))
		} else {
			r.warnAt(r.record.line, fmt.Sprintf("ignoring the unknown column %s%s", textfile.Quote(h.names[i]), suggestColumn(name)))
		}
	}
	if i := slices.Index(h.names[:h.named], ""); i >= 0 {
		r.warnAt(r.record.line, fmt.Sprintf("ignoring column %d, which has no name", i+1))
	}
	return nil
}

func (r *Reader) placeColumn(c column, cell int) error {
	h := &r.header
	if first := h.place[c]; first != absent {
		return r.errorAt(r.record.line, "", fmt.Errorf("the columns %s and %s both mean %s; remove or rename one",
			textfile.Quote(h.names[first]), textfile.Quote(h.names[cell]), c))
	}
	h.place[c] = cell
	_, note := cutNote(h.names[cell])
	times := map[column]*timeReader{colTime: &r.decoder.times, colExpires: &r.decoder.expiries}[c]
	switch {
	case times != nil && (strings.HasSuffix(fold(h.names[cell]), "utc") || isUTC(note)):
		times.zone = time.UTC
	case times != nil && note != "" && r.options.Zone == nil && !r.options.trades: // of a trade, only the date is kept, as written
		r.warnAt(r.record.line, fmt.Sprintf("reading the column %s as UTC where a time has no offset; if %s is a time zone, name it with --zone, such as --zone America/Chicago",
			textfile.Quote(h.names[cell]), textfile.Quote(note)))
	case note != "" && slices.Contains(numberColumns[:], c):
		r.warnAt(r.record.line, fmt.Sprintf("reading the column %s as %s, with its values as they stand", textfile.Quote(h.names[cell]), c))
	}
	return nil
}

// label names a cell's column in a message.
func (h *header) label(cell int) string {
	switch {
	case cell >= len(h.names) || h.names[cell] == "":
		return strconv.Itoa(cell + 1)
	case textfile.CheckName(h.names[cell], maxNameBytes) != nil:
		return textfile.Quote(h.names[cell])
	}
	return h.names[cell]
}

// extract sorts a record's cells by column. A short record's missing cells are empty.
func (h *header) extract(cells []string, f *fields) {
	for c, cell := range &h.place {
		if uint(cell) < uint(len(cells)) {
			f[c] = cells[cell]
		}
	}
	if h.place[colTime] == absent {
		f[colTime] = f[colDate]
	} else if f[colDate] != "" {
		f[colTime] = joinDateAndTime(f[colDate], f[colTime])
	}
}

// repeats reports whether cells are the header again, as in files joined end to end.
func (h *header) repeats(cells []string) bool {
	return len(cells) >= h.named && slices.EqualFunc(cells[:h.named], h.names[:h.named], strings.EqualFold)
}
