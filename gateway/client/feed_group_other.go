//go:build !linux

package client

import "net"

// hearOnlyFeedGroup has nothing to do where a socket hears only the groups that it joined.
func hearOnlyFeedGroup(*net.UDPConn, *net.UDPAddr) error { return nil }
