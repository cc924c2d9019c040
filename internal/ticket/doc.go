// Package ticket translates between people's terms and the venue's: an order in
// decimals becomes a command in ticks and lots, and a refusal becomes a sentence.
// Order-flow files and the gateways that speak decimals share it.
//
// It must never round, and must leave every rule to the venue.
package ticket
