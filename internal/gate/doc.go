// Package gate holds the limits that every gateway puts on its clients: where
// they may connect from, how many, TLS, failed log-ins and message rate. It also
// has what their listeners share: the accept loop, the SoupBinTCP log-in, one
// connection to a user (Seats), and the list of who is connected (Roll).
//
// It must know nothing of orders, and what it decides is not journaled.
package gate
