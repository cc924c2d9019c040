// Package feedtest runs a whole venue on the loopback interface for the tests of the
// feed and its subscriber, with a seeded order flow and a relay that loses packets.
//
// Only tests may import it.
package feedtest
