// Package feed gives out the market's stream: live over MoldUDP64, again on
// request, and as a snapshot over SoupBinTCP. docs/feed.md describes the protocol.
//
// It must read nothing but that stream, so that it cannot show what the market may
// not see, and it must never call the venue, so that no subscriber can hold up matching.
package feed
