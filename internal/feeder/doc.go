// Package feeder runs the rows of an order flow through a venue, in the flow's own time.
//
// It must only translate and submit. Even the symbols, accounts and room that a
// flow with no venue file calls into being are journaled commands, so that a
// replay needs nothing but the journal.
package feeder
