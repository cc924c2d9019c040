package flow

import (
	"fmt"

	"github.com/outcry/outcry/internal/textfile"
)

// A watchedColumn is outside the format, but to ignore it could change the trades: a row with
// type "market" and price 0 is no limit order. Each of its values is honoured or stops the run.
type watchedColumn struct {
	cell int
	kind watchKind
}

type watchKind uint8

const (
	describesRow  watchKind = iota // holds an action, side, time in force or order type
	asksForOption                  // switches on something that only other columns, or none, can ask for
)

var watchedNames = vocabulary[watchKind]{
	{"type", describesRow, "ordertype ordtype kind orderkind event eventtype msgtype messagetype execinst flags"},
	{"minqty", asksForOption, "minquantity minsize minimumquantity aon allornone hidden ishidden reduceonly " +
		"gtd pegoffset trailingstop ioc fok gtc market ismarket cancel"},
}

// An orderType is a claim about a new order that its own columns must bear out.
type orderType struct {
	holds func(*Row) bool
	needs string
}

var orderTypes = vocabulary[*orderType]{
	{"limit", &orderType{func(r *Row) bool { return !r.Market && !r.HasStop }, "a number as its price, and no stop"}, "lmt l limitorder"},
	{"market", &orderType{func(r *Row) bool { return r.Market && !r.HasStop }, "market as its price, and no stop"}, "mkt marketorder"},
	{"stop", &orderType{func(r *Row) bool { return r.HasStop }, "its trigger in a stop column"}, "stp stoporder stoploss"},
	{"stop_market", &orderType{func(r *Row) bool { return r.HasStop && r.Market }, "market as its price, and its trigger in a stop column"}, "stopmarket"},
	{"stop_limit", &orderType{func(r *Row) bool { return r.HasStop && !r.Market }, "a number as its price, and its trigger in a stop column"}, "stoplimit stplmt"},
	{"iceberg", &orderType{func(r *Row) bool { return r.Display.Sign() != 0 }, "its shown size in a display column"}, ""},
}

func (w watchedColumn) text(cells []string) string {
	if w.cell < len(cells) {
		return cells[w.cell]
	}
	return ""
}

// merge copies a value that belongs in one of the format's own columns to it.
func (w watchedColumn) merge(text string, f *fields) error {
	if text == "" {
		return nil
	}
	if w.kind == asksForOption {
		if on, found := booleans.find(text); found && !on {
			return nil
		}
		return fmt.Errorf("%s asks for an option that is not read from this column, and ignoring it could change the trades; "+
			"use the action, price, tif, expires or display column, or rename this one to have it ignored", textfile.Quote(text))
	}
	switch {
	case orderTypes.has(text):
		return nil
	case actions.has(text):
		return mergeWord(actions, text, colAction, f)
	case sides.has(text):
		return mergeWord(sides, text, colSide, f)
	case timesInForce.has(text):
		return mergeWord(timesInForce, text, colTIF, f)
	case fold(text) == "postonly":
		return mergeWord(booleans, "true", colPostOnly, f)
	}
	return fmt.Errorf("%s is not a known order type, action, side or time in force, and ignoring it could change the trades; "+
		"correct it, or rename the column to have it ignored", textfile.Quote(text))
}

func mergeWord[T comparable](words vocabulary[T], text string, c column, f *fields) error {
	if f[c] == "" {
		f[c] = text
		return nil
	}
	given, _ := words.find(text)
	if own, found := words.find(f[c]); found && own != given {
		return fmt.Errorf("%s contradicts the row's %s, %s; correct one of them", textfile.Quote(text), c, textfile.Quote(f[c]))
	}
	return nil
}

// checkOrderType refuses a new order whose columns do not make it the type that text says it is.
func checkOrderType(text string, row *Row) error {
	if kind, found := orderTypes.find(text); found && row.Action == New && !kind.holds(row) {
		return fmt.Errorf("an order of type %s needs %s", textfile.Quote(text), kind.needs)
	}
	return nil
}
