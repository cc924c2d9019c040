// Package stream sorts the venue's events into numbered streams, one for each
// session and one for the market, that can be read from any point of the day.
//
// A stream is a function of the journal alone: recovery rebuilds the same messages
// under the same numbers. Only its newest page is in memory. The rest lies in the
// day's file, so a reader that falls behind costs no memory and delays nobody.
//
// A binary session's stream also gets the firms at log-in, and contracts and firms as they are listed.
//
// The package must not touch a socket, or wait for a reader.
package stream
