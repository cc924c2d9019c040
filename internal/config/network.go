package config

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"
)

// Sessions is the [sessions] table: what one client may cost the venue.
type Sessions struct {
	MessageRate       uint32 // a second; 0 is no limit
	MaxFrame, Backlog int64  // in bytes
	LoginTimeout      time.Duration
	HeartbeatTimeout  time.Duration
	FailedLogins      int
	Lockout           time.Duration
	Sources           []netip.Prefix // nil is anywhere
	Connections       int
}

func (s *Sessions) keys() []key {
	return []key{
		optional("message_rate", messageRate(&s.MessageRate)),
		optional("max_frame", sizeWithin(&s.MaxFrame, 256, 63<<10)),
		optional("backlog", sizeWithin(&s.Backlog, 1<<10, 1<<30)),
		optional("login_timeout", duration(&s.LoginTimeout, time.Millisecond)),
		optional("heartbeat_timeout", duration(&s.HeartbeatTimeout, time.Millisecond)),
		optional("failed_logins", whole(&s.FailedLogins, 1, 1_000_000)),
		optional("lockout", duration(&s.Lockout, time.Millisecond)),
		optional("sources", list(&s.Sources, source)),
		optional("connections", whole(&s.Connections, 1, 1_000_000)),
	}
}

func messageRate(dst *uint32) reader { return whole(dst, 1, MaxMessageRate) }

func sizeWithin(dst *int64, least, most int64) reader {
	return func(v *value) error {
		err := size(dst, 1)(v)
		if err == nil && (*dst < least || *dst > most) {
			err = fmt.Errorf("must be from %d to %d bytes", least, most)
		}
		return err
	}
}

func source(dst *netip.Prefix) reader {
	return func(v *value) (err error) {
		*dst, err = ParseSource(v.word())
		return err
	}
}

// A Listener is one of the TCP listeners.
type Listener uint8

// The TCP listeners.
const (
	ListenerHTTP Listener = iota
	ListenerBinary
	ListenerFIX
	ListenerFeedSnapshot
	ListenerPeer
)

var listenerNames = []string{ListenerHTTP: "http", ListenerBinary: "binary", ListenerFIX: "fix", ListenerFeedSnapshot: "feed_snapshot", ListenerPeer: "peer"}

func (l Listener) String() string { return listenerNames[l] }

// TLS is the [tls] table. It is off while Certificate is "".
type TLS struct {
	Certificate, Key string     // paths
	Listeners        []Listener // nil is all
}

func (t *TLS) keys() []key {
	return []key{
		required("certificate", path(&t.Certificate)),
		required("key", path(&t.Key)),
		optional("listeners", list(&t.Listeners, func(l *Listener) reader { return choice(l, listenerNames) })),
	}
}

// Covers reports whether a listener uses TLS.
func (t *TLS) Covers(l Listener) bool {
	return t.Certificate != "" && (t.Listeners == nil || slices.Contains(t.Listeners, l))
}

// Feed is the [feed] table.
type Feed struct {
	SendTo    []netip.AddrPort
	Interface string
	TTL       int
}

func (f *Feed) keys() []key {
	return []key{
		optional("send_to", list(&f.SendTo, destination)),
		optional("interface", name(&f.Interface)),
		optional("ttl", whole(&f.TTL, 0, 255)),
	}
}

func destination(dst *netip.AddrPort) reader {
	return func(v *value) (err error) {
		if *dst, err = netip.ParseAddrPort(v.word()); err != nil || dst.Port() == 0 {
			return errors.New(`write an IP address and a port, such as "239.1.1.1:9000"`)
		}
		return nil
	}
}
