// Package testcert makes a certificate for tests of TLS on the loopback address.
//
// Nothing but tests may import it.
package testcert
