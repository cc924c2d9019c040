// Package risk is the arithmetic of the checks made inline on every order: credit,
// positions, the largest order value, and market-maker protection. It also sums a
// settlement window's trades. docs/risk.md has the rules.
//
// Everything is in integers and checked for overflow, and no check allocates. The
// package must not read a clock, an order book or a message: the venue tells
// it what is held, released and traded.
//
// It serves Outcry's own venue. Its names may change in any release, so other modules should not import it.
package risk
