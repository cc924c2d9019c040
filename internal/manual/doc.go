// Package manual reads the README and the pages in docs, so that tests can check and run
// what they say. Only tests may import it.
package manual
