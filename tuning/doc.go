// Package tuning asks the host and the Go runtime for what a latency-critical
// goroutine needs: a CPU of its own, resident memory, a quiet collector, a cheap
// clock, and ways to wait. [LowerPriority] keeps background work out of its way.
//
// Every setting is optional. Its error names what was refused and the fix, and
// the caller logs it and carries on. Outside Linux, the settings that need the
// kernel return an error that wraps [errors.ErrUnsupported].
//
// The package must not change the host outside this process, log, exit, or know
// anything about trading.
package tuning
