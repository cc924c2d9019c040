// Package flow reads order-flow files, as docs/order-flows.md describes them, into Rows.
//
// It forgives how a file was saved but never guesses at what it means: what the file itself does not
// settle is an error that names the line, the value and the flag. It streams in bounded memory.
// It must not judge orders: ticks, lots, limits and unknown ids are for the venue.
package flow
