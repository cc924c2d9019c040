package flow

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/outcry/outcry/internal/textfile"
)

// A Reader yields the rows of one order-flow file. It is not safe for concurrent use.
type Reader struct {
	options Options
	text    *textfile.Reader
	scanner scanner
	header  header
	decoder decoder
	record  record // the row being read
	backlog backlog
	seen    oddities
	err     error // ends the file: every later call of Next returns it
}

// NewReader reads source up to and including its header. Its errors are of type *Error.
func NewReader(source io.Reader, o Options) (*Reader, error) {
	o.Name = cmp.Or(o.Name, "input")
	r := &Reader{options: o}
	r.decoder.composeNames, r.decoder.trades = true, o.trades
	r.decoder.numbers.mark.value = o.Decimal
	r.decoder.times.order.value = o.Dates
	r.decoder.times.zone = cmp.Or(o.Zone, time.UTC)
	r.decoder.expiries.zone = r.decoder.times.zone

	var err error
	if r.text, err = textfile.Open(source); err != nil {
		return nil, r.errorAt(0, "", err)
	}
	r.scanner = newScanner(r.text)
	err = r.readHeader()
	r.warnOfEncoding()
	if err != nil {
		_ = r.Close() // the header's fault is the one to report
		return nil, err
	}
	r.decoder.numbers.pointIsDefault = r.scanner.separator == ','
	return r, nil
}

// Next fills row with the next row. It returns io.EOF at the end of the file, and an *Error for a
// row that cannot be read; there is no going on after either.
func (r *Reader) Next(row *Row) error {
	for r.err == nil {
		err := r.nextRecord()
		r.warnOfEncoding()
		switch {
		case err == nil:
			if err = r.readRow(row); err == nil {
				return nil
			}
			if !r.isDecoration(r.record.cells) {
				r.err = err
			}
		case errors.Is(err, io.EOF):
			r.err = io.EOF
		default:
			r.err = r.errorAt(r.record.line, "", err)
		}
	}
	return r.err
}

// Close frees the decompressor. It does not close the source.
func (r *Reader) Close() error { return r.text.Close() }

func (r *Reader) readRow(row *Row) error {
	h, cells, line := &r.header, r.record.cells, r.record.line
	if err := r.checkWidth(); err != nil {
		return err
	}
	var f fields
	h.extract(cells, &f)
	for _, w := range h.watched {
		if err := w.merge(w.text(cells), &f); err != nil {
			return r.errorAt(line, h.label(w.cell), err)
		}
	}
	c, err := r.decoder.decode(&f, line, row)
	for err != nil && r.settle(err) {
		c, err = r.decoder.decode(&f, line, row)
	}
	if err != nil {
		return r.errorInColumn(c, err)
	}
	for _, w := range h.watched {
		if err := checkOrderType(w.text(cells), row); err != nil {
			return r.errorAt(line, h.label(w.cell), err)
		}
	}
	r.warnOfOddities(row)
	return nil
}

func (r *Reader) errorInColumn(c column, err error) error {
	h := &r.header
	if c == colTime && h.place[c] == absent {
		c = colDate
	}
	if h.place[c] == absent {
		return r.errorAt(r.record.line, c.String(), fmt.Errorf("%w (the header has no %s column)", err, c))
	}
	return r.errorAt(r.record.line, h.label(h.place[c]), err)
}

func (r *Reader) errorAt(line int, column string, err error) error {
	return &Error{Name: r.options.Name, Line: line, Column: column, Err: err}
}

func (r *Reader) warnAt(line int, message string) {
	if r.options.Warn != nil {
		r.options.Warn(r.errorAt(line, "", errors.New(message)).Error())
	}
}
