package msg

import "net/netip"

// SourceOf converts a range of addresses.
func SourceOf(p netip.Prefix) DefineUserSource {
	return DefineUserSource{p.Addr().As16(), uint8(p.Bits() + 128 - p.Addr().BitLen())}
}

// Contains reports whether an address is in the range.
func (s DefineUserSource) Contains(a netip.Addr) bool {
	return netip.PrefixFrom(netip.AddrFrom16(s.Address), int(s.Bits)).Contains(netip.AddrFrom16(a.As16()))
}

// MarshalText implements encoding.TextMarshaler.
func (a Address) MarshalText() ([]byte, error) { return netip.AddrFrom16(a).MarshalText() }
