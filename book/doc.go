// Package book matches orders by price, then time.
//
// An Arena holds any number of books, one per contract, in memory reserved up
// front and hidden from the garbage collector. It takes limit, market, iceberg,
// stop and stop-limit orders, and tells a Listener what happens to them as it
// happens. Orders can also be parked outside a book and paired by the caller, for
// auctions and the like. No operation allocates. Any 64-bit price is legal, and distance
// between prices costs no memory.
//
// The package is a pure state machine for one goroutine. It must not read a
// clock, a file or a random source, and it knows nothing of accounts, client
// order ids or credit: callers keep those in their own arrays, indexed by Handle.
package book
