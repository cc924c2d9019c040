package flow

import (
	"fmt"
	"time"
)

// Options name a file and settle what it may leave ambiguous. The zero value is ready for use.
type Options struct {
	Name    string         // the file's name in messages
	Warn    func(string)   // is called once for each kind of oddity; may be nil
	Decimal DecimalMark    // --decimal; zero takes it from the file
	Dates   DateOrder      // --dates; zero takes it from the file
	Zone    *time.Location // --zone, for times that name none; nil is UTC

	trades bool // the rows are trades, not orders
}

// A DecimalMark is the character between a number's whole part and its fraction.
type DecimalMark uint8

// The decimal marks. Each makes the other character a thousands mark.
const (
	DecimalPoint DecimalMark = iota + 1
	DecimalComma
)

// A DateOrder says how to read 01/02/2024.
type DateOrder uint8

// The date orders.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
)

var (
	decimalMarks = vocabulary[DecimalMark]{{"point", DecimalPoint, "dot period"}, {"comma", DecimalComma, ""}}
	dateOrders   = vocabulary[DateOrder]{{"dmy", DayFirst, ""}, {"mdy", MonthFirst, ""}}
)

// String returns the mark as --decimal spells it.
func (m DecimalMark) String() string { return decimalMarks.name(m) }

// UnmarshalText reads "point" or "comma".
func (m *DecimalMark) UnmarshalText(text []byte) error { return decimalMarks.read(string(text), m) }

// String returns the order as --dates spells it.
func (o DateOrder) String() string { return dateOrders.name(o) }

// UnmarshalText reads "dmy" or "mdy".
func (o *DateOrder) UnmarshalText(text []byte) error { return dateOrders.read(string(text), o) }

// An Error is a place in a file that cannot be read.
type Error struct {
	Name   string
	Line   int    // zero when the fault is the whole file's
	Column string // as the header spells it; empty when the fault is the whole line's
	Err    error
}

func (e *Error) Error() string {
	place := e.Name
	if e.Line > 0 {
		place += fmt.Sprintf(" line %d", e.Line)
	}
	if e.Column != "" {
		place += ", column " + e.Column
	}
	return place + ": " + e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }
