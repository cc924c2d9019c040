package rest

import (
	"sync"
	"time"

	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

const (
	keptSamples = 120
	// sampleLasts is a little under a second, so that a caller who asks every second gets a sample each time.
	sampleLasts = 900 * time.Millisecond
	// longestSample is the longest gap between callers that still makes a sample.
	longestSample = 5 * time.Second
	// spaceLasts spaces out the walks of a data directory, which may hold years of files.
	spaceLasts = 10 * time.Second
)

type percentilesJSON struct {
	Count int64        `json:"count"`
	P50   tuning.Nanos `json:"p50_ns"`
	P90   tuning.Nanos `json:"p90_ns"`
	P99   tuning.Nanos `json:"p99_ns"`
	P999  tuning.Nanos `json:"p999_ns"`
	P9999 tuning.Nanos `json:"p9999_ns"`
	Max   tuning.Nanos `json:"max_ns"`
}

type stagesJSON struct {
	Queue   percentilesJSON `json:"queue"`
	Match   percentilesJSON `json:"match"`
	Journal percentilesJSON `json:"journal"`
	Total   percentilesJSON `json:"total"`
}

func stagesOf(s sequencer.Stages, read func(*latency.Recorder) latency.Summary) stagesJSON {
	of := func(r *latency.Recorder) percentilesJSON {
		l := read(r)
		return percentilesJSON{l.Count, l.P50, l.P90, l.P99, l.P999, l.P9999, l.Max}
	}
	return stagesJSON{of(s.Queue), of(s.Match), of(s.Journal), of(s.Total)}
}

// A sampleJSON covers the span that ends at its time.
type sampleJSON struct {
	Time     msg.Time      `json:"time"`
	Span     time.Duration `json:"span_ns"`
	Commands sequencer.Seq `json:"commands"`
	Trades   uint64        `json:"trades"`
	Latency  stagesJSON    `json:"latency"`
}

type arenaJSON struct {
	Arena string `json:"arena"`
	Used  uint32 `json:"used"`
	Limit uint32 `json:"limit"`
}

type spaceJSON struct {
	Journal   uint64 `json:"journal_bytes"`
	Snapshots uint64 `json:"snapshot_bytes"`
	Other     uint64 `json:"other_bytes"`
	Free      uint64 `json:"free_bytes"`
	Volume    uint64 `json:"volume_bytes"`
}

type monitorJSON struct {
	Commands sequencer.Seq `json:"commands"`
	Trades   uint64        `json:"trades"`
	Latency  stagesJSON    `json:"latency"`
	Samples  []sampleJSON  `json:"samples"`
	Arenas   []arenaJSON   `json:"arenas"`
	Disk     *spaceJSON    `json:"disk,omitempty"`
}

// A monitor samples the venue when it is asked to, and so costs nothing while no one looks.
type monitor struct {
	mu               sync.Mutex
	readAt, walkedAt time.Time
	last             monitorJSON
	samples          recent[sampleJSON]
}

func (s *Server) getMonitor(r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	m := &s.monitor
	m.mu.Lock()
	defer m.mu.Unlock()
	if time.Since(m.readAt) >= sampleLasts {
		if err := m.read(s); err != nil {
			return unavailable(err)
		}
	}
	reply(r.RequestCtx, m.last)
	return nil
}

func (m *monitor) read(s *Server) error {
	var limits, inUse msg.SetLimits
	if err := s.Venue.Query(func(v *venue.Venue) { limits, inUse = v.Usage() }); err != nil {
		return err
	}
	now, lately := time.Now(), stagesOf(s.Venue.Stages, (*latency.Recorder).Recent)
	next := monitorJSON{
		Commands: s.Venue.Seq(), Trades: s.Memory.counts.trades.Load(), Latency: stagesOf(s.Venue.Stages, (*latency.Recorder).Total), Disk: m.last.Disk,
	}
	if span := now.Sub(m.readAt); span <= longestSample {
		m.samples.put(sampleJSON{msg.Time(now.UnixNano()), span, next.Commands - m.last.Commands, next.Trades - m.last.Trades, lately}, keptSamples)
	}
	next.Samples = append([]sampleJSON{}, m.samples.all()...)
	used := arenasOf(inUse)
	for i, limit := range arenasOf(limits) {
		next.Arenas = append(next.Arenas, arenaJSON{arenaNames[i], used[i], limit})
	}
	if s.Data != "" && now.Sub(m.walkedAt) >= spaceLasts {
		next.Disk, m.walkedAt = nil, now
		if space, err := journal.Measure(s.Data); err != nil {
			s.Log.Warn("could not measure the data directory", "cause", err)
		} else {
			next.Disk = new(spaceJSON(space))
		}
	}
	m.readAt, m.last = now, next
	return nil
}
