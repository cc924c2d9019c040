package client

import (
	"fmt"
	"net"
)

// feedSocketBytes lets the kernel hold a burst. Linux caps it at net.core.rmem_max.
const feedSocketBytes = 8 << 20

func listenToFeed(address, interfaceName string) (conn *net.UDPConn, err error) {
	at, err := net.ResolveUDPAddr("udp", address)
	if err != nil {
		return nil, err
	}
	if at.IP.IsMulticast() {
		conn, err = joinFeedGroup(at, interfaceName)
	} else {
		conn, err = net.ListenUDP("udp", at)
	}
	if err != nil {
		return nil, err
	}
	_ = conn.SetReadBuffer(feedSocketBytes) // a smaller one only means more repairs
	return conn, nil
}

func joinFeedGroup(group *net.UDPAddr, interfaceName string) (conn *net.UDPConn, err error) {
	var via *net.Interface
	if interfaceName != "" {
		if via, err = net.InterfaceByName(interfaceName); err != nil {
			return nil, fmt.Errorf("interface %q: %w", interfaceName, err)
		}
	}
	network := "udp6"
	if group.IP.To4() != nil {
		network = "udp4"
	}
	if conn, err = net.ListenMulticastUDP(network, via, group); err != nil {
		return nil, err
	}
	if err := hearOnlyFeedGroup(conn, group); err != nil {
		_ = conn.Close()
		return nil, fmt.Errorf("shutting out other groups: %w", err)
	}
	return conn, nil
}

func dialFeedRequests(address string) (*net.UDPConn, error) {
	server, err := net.ResolveUDPAddr("udp", address)
	if err != nil {
		return nil, err
	}
	conn, err := net.DialUDP("udp", nil, server)
	if err != nil {
		return nil, err
	}
	_ = conn.SetReadBuffer(feedSocketBytes)
	return conn, nil
}
