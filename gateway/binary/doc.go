// Package binary is the order-entry gateway for colocated clients: the schema's
// own messages inside SoupBinTCP. docs/binary.md describes the protocol.
//
// It must translate and never decide, must not allocate for an order, and must let
// no client hold up another: a session only ever waits on its own socket.
package binary
