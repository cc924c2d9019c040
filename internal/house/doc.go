// Package house is the clearing house: positions, cycles, margin, deliveries and defaults, as
// docs/clearing.md and docs/default.md describe them. One file holds each family of rules.
//
// It is a pure function of the journal, like the venue. It takes each command with the venue's
// events, and must read no clock, file or map order, and start no goroutine. What it wants of the
// venue waits in its outbox. The arithmetic is risk/clearing's, and package clerk runs it in a node.
//
// Start at [House.Apply]. The house acts on the venue's trades (novation.go), on the moments of each business day
// (day.go), and on instructions, all of which [Kinds] lists. A holder is an account as one member carries it in one
// origin, a holding is its position in a contract, and a ledger is a member's money in one origin. A cycle marks the
// holdings and books the result to the ledgers.
//
// The fields of unexported types are exported so that a checkpoint can carry them.
package house
