// Package venue is the exchange's state machine: commands go in through Apply and
// events come out. Live running, recovery, replay and the benchmarks all call it.
//
// The venue is a pure function of its commands. It must not read a clock, a file,
// a random source or the order of a map, and it starts no goroutine. Orders,
// changes and cancels do not allocate; definitions may.
//
// # Where to start
//
// An ordinary order goes from Apply (venue.go) through trading.go and checks.go into its book,
// which calls back in listener.go and trade.go. Each other file is one family of rules, and
// each rule has a script in testdata. state*.go is the snapshot, and query*.go all that others may read.
//
// # Words
//
//   - A stake is one account's position and open orders in one contract. It is watched if some rule beyond
//     size and credit applies to it, and only then are its oversight and its tallies, the sums for position limits, touched.
//   - A contract holds what every order is checked against, and its market the rest: state, work-up, daily prices
//     and bounds. It is gated if its orders must look at that market, and watched if its trades must.
//   - A contract's mark is its reference price. A price is calm if a trade at it sets off no halt.
//   - A parked order is live but outside its book: in an auction, a work-up or a cross.
//   - A deal is business away from the book, an offer is a quote in one, and a booking is the trades that it makes.
//   - A revision changes a past trade, whose facts come in the command.
//
// Functions named admit check who the sender is; vet, a whole command; and check, one rule. Each returns the
// reason to refuse, or msg.ReasonNone.
package venue
