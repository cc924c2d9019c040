// Package client trades on an Outcry venue over its binary protocol, and follows
// its market data feed.
//
// [Dial] logs in. Requests such as [Client.Place] and [Client.Quote] return their
// number at once, and [Client.Next] yields the venue's events in order, each once.
// Exactly one event repeats a request's number: [Accepted], [Changed], [Cancelled],
// [Refused] or [Done]. Others come unasked, some from the venue's timers: the fills of
// an auction, or the cancellations at the close.
//
// A Client reconnects by itself, to whichever node of a cluster leads, resumes where
// it left off, and resends the requests that the venue had not taken. It reports
// [Disconnected] and then [Connected], and between the two whatever it missed, including
// the cancellations that losing the connection caused. Save [Client.Position] to resume
// in another process.
//
// [Client.OpenDeal] asks for quotes, or reports a block or an arranged trade, and
// [Client.StepDeal] answers one. Such trades are confirmed by [Booked], and any trade
// may later be [Revised]. A deal's price is a decimal, since a package has no tick.
//
// With a drop-copy or clearing log-in, the same events report the orders of every
// account watched, with a request number of 0.
//
// [Subscribe] follows the feed, with or without a Client. A [Subscriber] keeps every
// contract's book, repairs gaps, and reports trades and other news to the callbacks
// of its [SubscriberConfig].
//
// Prices count ticks and sizes count lots. A [Contract] converts them to and from
// decimal text exactly. Their types, and an order's side, come from package book.
//
// The package must apply no trading rule of its own, must not allocate for an
// order, and must be usable without importing anything internal.
package client
