// Package soup reads and writes SoupBinTCP 3.00 packets, for servers and clients
// alike. It must know nothing of the messages inside them.
package soup
