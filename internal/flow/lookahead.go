package flow

import (
	"errors"
	"slices"
)

// The most that is read ahead to settle an ambiguous value.
const (
	maxAheadRows  = 20_000
	maxAheadBytes = 8 << 20
)

// A backlog holds what has been read ahead but not yet returned.
type backlog struct {
	records []record
	err     error // ended the look-ahead; it comes after the records
	errLine int
}

// nextRecord advances r.record, through the backlog first.
func (r *Reader) nextRecord() error {
	switch b := &r.backlog; {
	case len(b.records) > 0:
		r.record, b.records = b.records[0], b.records[1:]
		if len(b.records) == 0 {
			b.records = nil
		}
		return nil
	case b.err != nil:
		r.record.line = b.errLine
		return b.err
	}
	return r.scanner.next(&r.record)
}

// settle looks for the evidence whose lack caused err, from the current record on, and reports
// whether it found any. Each convention is settled once, so a file is read ahead at most twice.
func (r *Reader) settle(err error) bool {
	switch {
	case errors.Is(err, errAmbiguousNumber):
		return r.lookAhead(func(f *fields, line int) bool {
			return slices.ContainsFunc(numberColumns[:], func(c column) bool { return r.decoder.numbers.observe(f[c], line) })
		})
	case errors.Is(err, errAmbiguousDate):
		return r.lookAhead(func(f *fields, line int) bool {
			return r.decoder.times.observe(f[colTime], line) || r.decoder.times.observe(f[colExpires], line)
		})
	}
	return false
}

func (r *Reader) lookAhead(settles func(f *fields, line int) bool) bool {
	const cellBytes = 16 // a string header
	b, rec, size := &r.backlog, r.record, 0
	for i := 0; ; i++ {
		var f fields
		r.header.extract(rec.cells, &f)
		if settles(&f, rec.line) {
			return true
		}
		if size += rec.size + cellBytes*cap(rec.cells); i == maxAheadRows || size > maxAheadBytes {
			return false
		}
		if i == len(b.records) && !r.readAhead() {
			return false
		}
		rec = b.records[i]
	}
}

// readAhead adds one record to the backlog, if the file has one.
func (r *Reader) readAhead() bool {
	b := &r.backlog
	if b.err != nil {
		return false
	}
	rec := record{cells: make([]string, 0, len(r.header.names))}
	if b.err = r.scanner.next(&rec); b.err != nil {
		b.errLine = rec.line
		return false
	}
	b.records = append(b.records, rec)
	return true
}
