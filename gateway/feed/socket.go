package feed

import (
	"errors"
	"fmt"
	"net"
	"net/netip"

	"golang.org/x/net/ipv4"
	"golang.org/x/net/ipv6"

	"github.com/outcry/outcry/internal/config"
)

// socketFor opens a socket to send to one destination. It is left unconnected,
// since a connected one fails a send for each "port unreachable" that comes back.
func socketFor(to netip.AddrPort, settings config.Feed) (*net.UDPConn, error) {
	var via *net.Interface
	var err error
	if settings.Interface != "" {
		if via, err = net.InterfaceByName(settings.Interface); err != nil {
			return nil, fmt.Errorf("[feed] interface %q: %w; name one that `ip link` lists", settings.Interface, err)
		}
	}
	network := "udp6"
	if to.Addr().Is4() {
		network = "udp4"
	}
	conn, err := net.ListenUDP(network, nil)
	if err == nil && to.Addr().IsMulticast() {
		if err = aim(conn, to.Addr(), via, settings.TTL); err != nil {
			_ = conn.Close()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("[feed] send_to %v: %w", to, err)
	}
	return conn, nil
}

// aim sets how far multicast goes and, unless via is nil, which way.
func aim(conn *net.UDPConn, group netip.Addr, via *net.Interface, ttl int) error {
	v4, v6 := ipv4.NewPacketConn(conn), ipv6.NewPacketConn(conn)
	setHops, setInterface := v6.SetMulticastHopLimit, v6.SetMulticastInterface
	if group.Is4() {
		setHops, setInterface = v4.SetMulticastTTL, v4.SetMulticastInterface
	}
	if via == nil {
		return setHops(ttl)
	}
	return errors.Join(setHops(ttl), setInterface(via))
}
