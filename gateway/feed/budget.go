package feed

import (
	"maps"
	"net/netip"
	"time"

	"github.com/outcry/outcry/tuning"
)

// An answer is up to 71 times the size of its request, and a UDP source can be
// forged. The first limit caps what can be aimed at one address, and the second
// caps the time spent on the stream's lock, which replies also need.
const (
	answersPerSource = 2_000  // a second
	answersInAll     = 20_000 // a second
	burst            = tuning.Nanos(time.Second / 4)
)

// A budget rations answers. For each source, and for all, it keeps the time at
// which those so far would have been sent at an even rate.
type budget struct {
	all     tuning.Nanos
	sources map[netip.Addr]tuning.Nanos
	sweptAt tuning.Nanos
}

// spend counts one answer, unless it would pass a limit. Only an answer adds a
// source, so the limit on all of them bounds the table too.
func (b *budget) spend(to netip.Addr, now tuning.Nanos) bool {
	const second = tuning.Nanos(time.Second)
	own, all := max(b.sources[to], now)+second/answersPerSource, max(b.all, now)+second/answersInAll
	if max(own, all) > now+burst {
		return false
	}
	if now-b.sweptAt >= second {
		maps.DeleteFunc(b.sources, func(_ netip.Addr, paidUntil tuning.Nanos) bool { return paidUntil <= now })
		b.sweptAt = now
	}
	b.sources[to], b.all = own, all
	return true
}
