package calendar

import (
	"errors"
	"sort"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // so that zones work on a host with no zone files

	"github.com/outcry/outcry/internal/msg"
)

// Zone loads a time zone by its IANA name. It refuses the host's own, which differs between nodes.
func Zone(name string) (*time.Location, error) {
	switch strings.ToLower(name) {
	case "utc":
		return time.UTC, nil
	case "", "local", "localtime":
		return nil, errors.New(`name the zone, such as "America/New_York", so that it is the same on every host`)
	}
	zone, err := time.LoadLocation(name)
	if err != nil {
		return nil, errors.New(`write a zone's IANA name in its own letter case, such as "America/New_York" or "UTC"`)
	}
	return zone, nil
}

// zones holds each *time.Location that CachedZone has loaded, by name.
var zones sync.Map

// CachedZone is Zone for callers that ask for each order or trade, since loading a zone reads a file.
func CachedZone(name string) (*time.Location, error) {
	if zone, known := zones.Load(name); known {
		return zone.(*time.Location), nil
	}
	zone, err := Zone(name)
	if err == nil {
		zones.Store(name, zone)
	}
	return zone, err
}

// At returns the first instant at which a zone's clocks show a time of day, or a later one.
// So a repeated time is its first occurrence, a skipped one is the moment of the jump, and
// a later time is never an earlier instant; time.Date promises none of that. The time is
// counted from d's midnight, and may lie on another day.
func At(d msg.Date, t msg.DayTime, zone *time.Location) msg.Time {
	wanted := int64(d)*secondsPerDay + int64(t)
	offset := func(unix int64) int64 {
		_, seconds := time.Unix(unix, 0).In(zone).Zone()
		return int64(seconds)
	}
	before, after := offset(wanted-secondsPerDay), offset(wanted+secondsPerDay)
	unix := wanted - before
	if offset(unix) != before {
		// The clocks change first. If they jump over the time, the search finds the jump.
		unix = wanted - after
		unix += int64(sort.Search(int(max(after-before, 0)), func(i int) bool { return offset(unix+int64(i)) == after }))
	}
	return msg.Time(unix * int64(time.Second))
}
