// Package nodetest starts and stops a whole node inside a test's process.
//
// It must listen only on free loopback ports, and only tests may import it.
package nodetest
