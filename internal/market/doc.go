// Package market serves depth by price, and trades, to watchers that do not keep a
// book of their own: HTTP streams and FIX market data.
//
// Depth is conflated. A changed book is read once an interval, however many watch
// it and however busy it is, so watchers must cost matching next to nothing. Trades
// are never conflated; a watcher that falls too far behind is dropped instead.
package market
