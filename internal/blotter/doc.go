// Package blotter pairs the two sides' events into whole trades, and keeps each with its later
// revisions in a file, so that memory does not grow with history. Reports are made from it.
// It reads no clock: the same journal always gives the same trades.
package blotter
