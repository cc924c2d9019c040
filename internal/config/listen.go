package config

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
)

const loopback = "127.0.0.1"

var hostName = regexp.MustCompile(`^[0-9.]*[A-Za-z][A-Za-z0-9._-]*$`)

// Listen is the [listen] table. Each address has a host and a port, ready for
// [net.Listen], or is "" for a listener that is off. HTTP is always on.
type Listen struct {
	HTTP   string
	Binary string
	FIX    string

	FeedSnapshot string
	FeedRequests string // UDP
}

func (l *Listen) keys() []key {
	return []key{
		optional("http", address(&l.HTTP)),
		optional("binary", addressOrOff(&l.Binary)),
		optional("fix", addressOrOff(&l.FIX)),
		optional("feed_snapshot", addressOrOff(&l.FeedSnapshot)),
		optional("feed_requests", addressOrOff(&l.FeedRequests)),
	}
}

func (l *Listen) read(t *value) error {
	if err := readTable(t, l.keys()); err != nil {
		return err
	}
	users := map[string]string{l.HTTP: "http"}
	for _, listener := range []struct{ key, address string }{{"binary", l.Binary}, {"fix", l.FIX}, {"feed_snapshot", l.FeedSnapshot}} {
		if other, taken := users[listener.address]; taken && listener.address != "" && !strings.HasSuffix(listener.address, ":0") {
			return t.member(listener.key).refuse(fmt.Errorf("%s listens there too; give each its own port", other))
		}
		users[listener.address] = listener.key
	}
	return nil
}

// address takes a missing host as loopback, where the net package would take it as
// every interface: a venue faces the network only when told to.
func address(dst *string) reader {
	return func(v *value) error {
		host, portText, splitErr := net.SplitHostPort(v.word())
		port, portErr := strconv.ParseUint(portText, 10, 16)
		if host == "" {
			host = loopback
		}
		_, ipErr := netip.ParseAddr(host)
		if splitErr != nil || portErr != nil || ipErr != nil && !hostName.MatchString(host) {
			return errors.New(`write a host and a port from 0 to 65535, such as "127.0.0.1:8080" or "[::1]:8080"`)
		}
		*dst = net.JoinHostPort(host, strconv.FormatUint(port, 10))
		return nil
	}
}

func addressOrOff(dst *string) reader {
	return func(v *value) error {
		if strings.EqualFold(v.word(), "off") {
			return nil
		}
		if err := address(dst)(v); err != nil {
			return fmt.Errorf(`%w, or "off"`, err)
		}
		return nil
	}
}
