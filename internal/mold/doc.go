// Package mold reads and writes MoldUDP64 1.00 packets, for senders and receivers
// alike. It must know nothing of the messages inside them, and touch no socket.
package mold
