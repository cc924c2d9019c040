// Package demo is the market that `outcry demo` runs: a venue, with a user for every
// role, and simulated firms. They must trade only as a customer could, through the binary gateway.
package demo
