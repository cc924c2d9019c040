// Package book matches orders by price, then time.
//
// An Arena holds any number of books, one per contract, in memory reserved up
// front and hidden from the garbage collector. It takes limit, market, iceberg,
// stop and stop-limit orders, and tells a Listener what happens to them as it
// happens. No operation allocates. Any 64-bit price is legal, and distance between
// prices costs no memory.
//
// [Arena.Submit] enters an order, and the listener's Accepted gives its [Handle], for
// [Arena.Cancel], [Arena.Reduce], [Arena.Amend] and [Arena.Replace]. [Arena.Depth] and
// [Arena.Orders] read a book, and [Arena.Restore] rebuilds one.
//
// # Parked orders
//
// Parking is how a caller builds auctions and other sessions with their own matching.
// A parked order is live but waits in a [Queue] outside its book: unseen, and met by no
// incoming order. It can be cancelled and changed like a resting one. [Arena.Pair] trades
// two, and [Arena.Release] sends one to the book. Under [Arena.Direct], each order that
// enters a book is parked and handed to a [Director].
//
// # Rules for callers
//
// A method that returns a [Refusal] checks its arguments, except for [Arena.Room]. The
// others trust theirs: an unknown book, or a handle that is not as the method describes,
// may panic or corrupt the Arena.
//
// The package is a pure state machine for one goroutine. It must not read a
// clock, a file or a random source, and it knows nothing of accounts, client
// order ids or credit: callers keep those in their own arrays, indexed by Handle.
package book
