package client

import (
	"errors"
	"net"

	"golang.org/x/sys/unix"
)

// hearOnlyFeedGroup stops Linux from delivering every group that anyone on the host
// has joined on the same port. Another venue's feed has the same session names.
func hearOnlyFeedGroup(conn *net.UDPConn, group *net.UDPAddr) error {
	level, option := unix.IPPROTO_IPV6, unix.IPV6_MULTICAST_ALL
	if group.IP.To4() != nil {
		level, option = unix.IPPROTO_IP, unix.IP_MULTICAST_ALL
	}
	raw, err := conn.SyscallConn()
	if err != nil {
		return err
	}
	var refused error
	err = raw.Control(func(fd uintptr) { refused = unix.SetsockoptInt(int(fd), level, option, 0) })
	return errors.Join(err, refused)
}
