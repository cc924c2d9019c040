// Package directory follows the venue's definitions, so that gateways can turn
// names and decimals into numbers, ticks and lots, and back, without asking the
// pinned goroutine. It learns everything from events.
//
// It must not decide whether a command is allowed: the venue does that.
package directory
