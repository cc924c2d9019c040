// Package market serves depth by price, trades and other news to watchers that do
// not keep a book of their own: HTTP streams and FIX market data.
//
// Depth is conflated. A changed book is read once an interval, however many watch
// it and however busy it is, so watchers must cost matching next to nothing. News
// is never conflated; a watcher that falls too far behind is dropped instead.
package market
