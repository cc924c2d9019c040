package flow

import (
	"errors"
	"fmt"
)

var (
	errAmbiguousNumber = errors.New("say which with --decimal point or --decimal comma")
	errAmbiguousDate   = errors.New("say which with --dates dmy or --dates mdy")
)

// A convention is a choice that holds for a whole file: its decimal mark or its date order. It is
// settled once, by a flag or by the first value that can be read only one way. So a file that mixes
// two conventions is an error, and a wrong inference cannot pass unnoticed.
type convention[T ~uint8] struct {
	value T   // zero until settled
	line  int // of the value that settled it; zero if a flag did
}

// observe takes the evidence of one value, and reports whether it agrees with what came before.
func (c *convention[T]) observe(value T, line int) bool {
	if c.value == 0 {
		c.value, c.line = value, line
	}
	return c.value == value
}

// source says what settled the convention.
func (c *convention[T]) source(flag string) string {
	if c.line == 0 {
		return flag
	}
	return fmt.Sprintf("line %d", c.line)
}
