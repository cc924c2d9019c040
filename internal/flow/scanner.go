package flow

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	maxRowBytes = 64 << 10
	maxCells    = 1024
)

var (
	errLongLine  = fmt.Errorf("the line is longer than the limit of %d KiB; an order-flow file has one order to a line", maxRowBytes>>10)
	errManyCells = fmt.Errorf("the line has more than the limit of %d cells; an order-flow file has one order to a line", maxCells)
	errOpenQuote = fmt.Errorf(`a quote is not closed within %d KiB or by the end of the file; close it, or double it ("") inside a quoted cell`, maxRowBytes>>10)
)

// A record is one row of the file, split into trimmed cells.
type record struct {
	line, lastLine int
	size           int // bytes of text
	cells          []string
}

// A scanner splits text into lines and records. It stands in for encoding/csv, which has no limit on
// a line, takes no bare CR as a line end, and refuses spaces around a quoted cell.
type scanner struct {
	source    io.Reader
	separator byte
	line      int // lines returned so far

	buf        []byte
	start, end int   // buf[start:end] is unread
	afterCR    bool  // an LF that comes next belongs to the line already returned
	err        error // from source; it takes effect once the whole lines before it are returned
}

func newScanner(source io.Reader) scanner {
	return scanner{source: source, buf: make([]byte, 2*maxRowBytes)}
}

// nextLine returns a line without its end. Text cut off by a read error is never returned as a line.
func (s *scanner) nextLine() (string, error) {
	for searched := 0; ; s.fill() {
		if s.afterCR && s.start < s.end {
			s.afterCR = false
			if s.buf[s.start] == '\n' {
				s.start++
			}
		}
		unread := s.buf[s.start:s.end]
		size := searched + indexLineEnd(unread[searched:])
		switch {
		case size > maxRowBytes:
			return "", errLongLine
		case size < len(unread):
			s.afterCR = unread[size] == '\r'
			s.start++
		case s.err == nil:
			searched = size
			continue
		case size == 0 || !errors.Is(s.err, io.EOF):
			return "", s.err
		}
		s.start += size
		s.line++
		return string(unread[:size]), nil
	}
}

// indexLineEnd returns the place of the first CR or LF, or len(text). It searches a window at a
// time, so that a file with no LF is not searched to the end of the buffer for every line.
func indexLineEnd(text []byte) int {
	const windowBytes = 256
	for from := 0; from < len(text); from += windowBytes {
		window := text[from:min(from+windowBytes, len(text))]
		lf := bytes.IndexByte(window, '\n')
		if lf >= 0 {
			window = window[:lf]
		}
		if cr := bytes.IndexByte(window, '\r'); cr >= 0 {
			return from + cr
		}
		if lf >= 0 {
			return from + lf
		}
	}
	return len(text)
}

// fill reads once, so that a slow pipe's rows are returned as they come.
func (s *scanner) fill() {
	if s.start > 0 {
		s.end = copy(s.buf, s.buf[s.start:s.end])
		s.start = 0
	}
	var n int
	n, s.err = s.source.Read(s.buf[s.end:])
	s.end += n
}

// next reads the next record that is not empty. It sets rec.line even when it fails.
func (s *scanner) next(rec *record) error {
	for {
		rec.line = s.line + 1
		text, err := s.nextLine()
		if err != nil {
			return err
		}
		if err := s.split(text, rec); err != nil {
			return err
		}
		for _, cell := range rec.cells {
			if cell != "" {
				return nil
			}
		}
	}
}

// split makes a record of the line just read, and of further lines if a quoted cell runs on.
func (s *scanner) split(text string, rec *record) error {
	*rec = record{line: s.line, lastLine: s.line, size: len(text), cells: rec.cells[:0]}
	if strings.IndexByte(text, '"') >= 0 {
		return s.splitQuoted(text, rec)
	}
	cells, start, separator := rec.cells, 0, s.separator
	for i := range len(text) {
		if text[i] == separator {
			cells = append(cells, trim(text[start:i]))
			start = i + 1
		}
	}
	cells = append(cells, trim(text[start:]))
	rec.cells = cells
	if len(rec.cells) > maxCells {
		return errManyCells
	}
	return nil
}

func (s *scanner) splitQuoted(text string, rec *record) error {
	separator := string(rune(s.separator))
	for more := true; more; {
		if len(rec.cells) == maxCells {
			return errManyCells
		}
		var cell, rest string
		cell, rest, more = strings.Cut(text, separator)
		if cell = trim(cell); strings.HasPrefix(cell, `"`) {
			quoted, after, err := s.unquote(text[strings.IndexByte(text, '"')+1:], rec)
			if err != nil {
				return err
			}
			if after, rest, more = strings.Cut(after, separator); trim(after) != "" {
				return fmt.Errorf(`cell %d goes on after its closing quote; close every quote, and double it ("") inside a quoted cell`, len(rec.cells)+1)
			}
			cell = trim(quoted)
		}
		rec.cells, text = append(rec.cells, cell), rest
	}
	return nil
}

// unquote reads a cell from just after its opening quote, and returns what follows the closing one.
func (s *scanner) unquote(text string, rec *record) (cell, after string, err error) {
	var joined strings.Builder
	for {
		part, rest, found := strings.Cut(text, `"`)
		closes := found && !strings.HasPrefix(rest, `"`)
		if closes && joined.Len() == 0 {
			return part, rest, nil
		}
		joined.WriteString(part)
		if closes {
			return joined.String(), rest, nil
		}
		if found {
			joined.WriteByte('"')
			text = rest[1:]
			continue
		}
		joined.WriteByte('\n')
		text, err = s.nextLine()
		rec.lastLine, rec.size = s.line, rec.size+1+len(text)
		if errors.Is(err, io.EOF) || rec.size > maxRowBytes {
			return "", "", errOpenQuote
		}
		if err != nil {
			return "", "", err
		}
	}
}
