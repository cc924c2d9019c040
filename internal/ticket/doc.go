// Package ticket translates people's terms into the venue's: an order in
// decimals becomes a command in ticks and lots.
// Order-flow files and the gateways that speak decimals share it.
//
// It must never round, and must leave every rule to the venue.
package ticket
