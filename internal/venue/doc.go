// Package venue is the exchange's state machine: commands go in through Apply and
// events come out. Live running, recovery, replay and the benchmarks all call it.
//
// The venue is a pure function of its commands. It must not read a clock, a file,
// a random source or the order of a map, and it starts no goroutine. Orders,
// changes and cancels do not allocate; definitions may.
package venue
