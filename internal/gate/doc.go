// Package gate holds the limits that every gateway puts on its clients: where
// they may connect from, how many, TLS, failed log-ins and message rate.
//
// It must know nothing of orders, and what it decides is not journaled.
package gate
