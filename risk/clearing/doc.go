// Package clearing is the arithmetic of settlement, margin and default, as docs/clearing.md and
// docs/default.md describe it. Every sum is exact, and every share adds up to the cent.
//
// Its functions are pure. It keeps no position and reads no clock; internal/house does the bookkeeping.
//
// It serves Outcry's own clearing house. Its names may change in any release, so other modules should not import it.
package clearing
