package flow

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/textfile"
)

func plainDecoder() decoder {
	return decoder{numbers: numberReader{plainOnly: true}, expiries: timeReader{plainOnly: true}}
}

// ParseFields reads one row from values keyed by the columns' own names, under the rules of a file.
// Its callers are programs, so it takes only plain decimals and RFC 3339, and refuses names that it does not know.
// They may not move the venue's clock: the time field and the tick action are errors. So is a cross.
// The Row's strings share memory with the values.
func ParseFields(values map[string]string) (Row, error) {
	var f fields
	known := 0
	for _, c := range columns[:colTime] {
		if text, found := values[c.name]; found {
			f[c.value] = trim(text)
			known++
		}
	}
	if known < len(values) {
		return Row{}, refuseUnknownField(values)
	}
	d := plainDecoder()
	var row Row
	if action, _ := actions.find(f[colAction]); action == Cross {
		return Row{}, errors.New("action: cross is only for order-flow files; a running venue takes a cross as a request of its own")
	}
	if c, err := d.decode(&f, 0, &row); err != nil {
		return Row{}, fmt.Errorf("%s: %w", c, err)
	}
	if row.Action == Tick {
		return Row{}, errors.New("action: tick is only for order-flow files; a running venue keeps its own clock")
	}
	return row, nil
}

// ParseCells reads those values that are keyed by a column's name, for a request that is not one
// order, and leaves the other keys to its caller. No column is required, but none may be blank.
func ParseCells(values map[string]string) (row Row, _ error) {
	d := plainDecoder()
	for _, c := range columns[:colTime] {
		text, found := values[c.name]
		if !found {
			continue
		}
		if text = trim(text); text == "" {
			return Row{}, fmt.Errorf("%s is blank; give it a value or leave it out", c.name)
		}
		if err := d.decodeCell(c.value, text, &row); err != nil {
			return Row{}, fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return row, nil
}

// refuseUnknownField names the first in sorted order, so that one request always gets one answer.
func refuseUnknownField(values map[string]string) error {
	known := columns[:colTime].names()
	unknown := slices.DeleteFunc(slices.Collect(maps.Keys(values)), func(name string) bool { return slices.Contains(known, name) })
	name := slices.Min(unknown)
	if c, found := columns.find(name); found && (c == colTime || c == colDate) {
		return fmt.Errorf("the field %s is only for order-flow files; a running venue keeps its own clock", textfile.Quote(name))
	}
	if c, found := columns.find(name); found && c > colTime {
		return fmt.Errorf("the field %s is only for a cross", textfile.Quote(name))
	}
	return fmt.Errorf("unknown field %s%s", textfile.Quote(name), suggestColumn(name))
}
