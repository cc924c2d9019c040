package nodetest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"syscall"
	"testing"
	"time"
)

// A Host is a loopback address that belongs to one test. A cluster's ports are fixed, and
// are free between a node's runs, so on 127.0.0.1 another test or connection could take them.
type Host string

// claimPort is held for as long as a test has its host. It and those above it lie below the ephemeral range.
const claimPort = 24000

// NewHost claims an address until the test ends.
func NewHost(t testing.TB) Host {
	t.Helper()
	for tries := 1; ; tries++ {
		h := Host(fmt.Sprintf("127.%d.%d.%d", 16+rand.N(200), rand.N(256), 1+rand.N(254)))
		switch claim, err := net.Listen("tcp", h.Address(0)); {
		case err == nil:
			t.Cleanup(func() { _ = claim.Close() })
			return h
		case errors.Is(err, syscall.EADDRNOTAVAIL):
			t.Skipf("a cluster needs all of 127.0.0.0/8 on the loopback interface: %v", err)
		case tries == 10:
			t.Fatal(err)
		}
	}
}

// Address returns one of the host's ports, counted from 1.
func (h Host) Address(n int) string { return fmt.Sprintf("%s:%d", h, claimPort+n) }

// NoonZone names a time zone in which no test meets a midnight.
func NoonZone() string { return fmt.Sprintf("Etc/GMT%+d", time.Now().UTC().Hour()-12) }
