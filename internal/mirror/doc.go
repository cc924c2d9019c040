// Package mirror keeps the market as the public sees it, order by order, from the
// feed's messages alone. The snapshot server and the subscriber both use it.
//
// It must trust no message, since a subscriber's come off the network, and must
// have no goroutine, lock, clock or socket.
package mirror
