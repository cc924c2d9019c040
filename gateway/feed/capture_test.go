package feed_test

import (
	"encoding/binary"
	"net"
)

// A capture is a pcap file of recorded payloads under made-up IPv4 headers, so that making one needs no privilege.
type capture struct {
	file []byte
	sent map[[2]uint16]uint32 // bytes of TCP so far, by source and destination port
}

var be, le = binary.BigEndian, binary.LittleEndian

func newCapture() *capture {
	const magic, version, snapLength, rawIPv4 = 0xa1b2c3d4, 4<<16 | 2, 1 << 16, 228
	c := &capture{sent: map[[2]uint16]uint32{}}
	for _, word := range []uint32{magic, version, 0, 0, snapLength, rawIPv4} {
		c.file = le.AppendUint32(c.file, word)
	}
	return c
}

func (c *capture) ip(protocol byte, body []byte) {
	length := 20 + len(body)
	for _, word := range []uint32{1, uint32(len(c.file)), uint32(length), uint32(length)} {
		c.file = le.AppendUint32(c.file, word)
	}
	c.file = append(c.file, 0x45, 0, byte(length>>8), byte(length), 0, 0, 0, 0, 64, protocol, 0, 0, 127, 0, 0, 1, 127, 0, 0, 1)
	c.file = append(c.file, body...)
}

func ports(from, to uint16) []byte { return be.AppendUint16(be.AppendUint16(nil, from), to) }

func (c *capture) udp(from, to uint16, payload []byte) {
	c.ip(17, append(append(be.AppendUint16(ports(from, to), uint16(8+len(payload))), 0, 0), payload...))
}

func (c *capture) tcp(from, to uint16, payload []byte) {
	const fiveWords, pushAndAck = 5 << 4, 0x18
	header := be.AppendUint32(be.AppendUint32(ports(from, to), 1+c.sent[[2]uint16{from, to}]), 1+c.sent[[2]uint16{to, from}])
	c.ip(6, append(append(header, fiveWords, pushAndAck, 0xff, 0xff, 0, 0, 0, 0), payload...))
	c.sent[[2]uint16{from, to}] += uint32(len(payload))
}

// A tap records a connection as its client sees it.
type tap struct {
	net.Conn
	capture        *capture
	client, server uint16
}

func (t tap) Read(p []byte) (int, error) {
	// tshark 4.0 loses a packet that is split between the segment with Login Accepted
	// and the next, so that one is read alone. The rest are cut wherever they fall.
	const acceptedBytes = 33
	if t.capture.sent[[2]uint16{t.server, t.client}] == 0 {
		p = p[:acceptedBytes]
	}
	n, err := t.Conn.Read(p)
	if n > 0 {
		t.capture.tcp(t.server, t.client, p[:n])
	}
	return n, err
}

func (t tap) Write(p []byte) (int, error) {
	t.capture.tcp(t.client, t.server, p)
	return t.Conn.Write(p)
}
