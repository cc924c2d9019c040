// Package risk is the arithmetic of the checks made inline on every order: credit,
// positions, the largest order size and value, and market-maker protection.
//
// Everything is in integers and checked for overflow, and no check allocates. The
// package must not read a clock or know about books and messages: the venue tells
// it what is held, released and traded.
package risk
