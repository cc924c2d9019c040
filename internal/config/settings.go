package config

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/outcry/outcry/internal/calendar"
)

// Default returns every default, with no products, firms, accounts or users.
func Default() File {
	return File{
		Venue:  Venue{Name: "Outcry", Currency: "USD", TimeZone: time.UTC, TickEvery: time.Second},
		Listen: Listen{HTTP: loopback + ":8080"},
		Limits: Limits{
			Orders: 2_000_000, Levels: 500_000, Contracts: 1024,
			Accounts: 16_384, Positions: 262_144, Protections: 1024, Deals: 4096, IdempotencyKeys: 250_000,
		},
		Sessions: Sessions{
			MaxFrame: 40 << 10, Backlog: 16 << 20, LoginTimeout: 10 * time.Second, HeartbeatTimeout: 15 * time.Second,
			FailedLogins: 5, Lockout: time.Minute, Connections: 2048,
		},
		Journal:  Journal{SnapshotEvery: 1_000_000, Archive: true},
		Register: Register{Enabled: true},
		Feed:     Feed{TTL: 1},
		Tuning:   Tuning{SpinFor: 200 * time.Microsecond, HugePages: true, GCPercent: 100},
	}
}

// Venue is the [venue] table.
type Venue struct {
	Name      string
	Currency  string // of credit limits
	Ack       Ack
	OnRestart OnRestart
	TimeZone  *time.Location // credit use resets at midnight here
	TickEvery time.Duration  // how often the clock is journaled

	LEI        string
	Platform   string // its market identifier code
	SwapPrefix string // of swap identifiers; "" takes the default of [Venue.Prefix]
	Repository string // the swap data repository's name

	ClusterKey [32]byte // the SHA-256 of cluster_secret, by which nodes know each other
}

func (v *Venue) keys(d *decoder) []key {
	return []key{
		optional("name", name(&v.Name)),
		optional("currency", currency(&v.Currency)),
		optional("ack", choice(&v.Ack, ackNames)),
		optional("on_restart", choice(&v.OnRestart, onRestartNames)),
		optional("time_zone", parsed(&v.TimeZone, calendar.Zone)),
		optional("tick_every", duration(&v.TickEvery, time.Millisecond)),
		optional("lei", d.lei(&v.LEI)),
		optional("platform", code(&v.Platform, 4, 4)),
		optional("swap_prefix", code(&v.SwapPrefix, 1, 32)), // with a trade's 20 digits, the 52 of ISO 23897
		optional("repository", name(&v.Repository)),
		optional("cluster_secret", d.secret(&v.ClusterKey)),
	}
}

// Prefix returns what the venue's swap identifiers begin with.
func (v *Venue) Prefix() string { return cmp.Or(v.SwapPrefix, v.LEI, "OUTCRY") }

// Limits is the [limits] table, which sizes the arenas. Each is at least 1.
type Limits struct {
	Orders          uint32
	Levels          uint32
	Contracts       uint32
	Accounts        uint32
	Positions       uint32 // pairs of account and contract
	Protections     uint32 // pairs of account and product
	Deals           uint32
	IdempotencyKeys uint32
}

func (l *Limits) keys() []key {
	return []key{
		optional("orders", whole(&l.Orders, 1, 1_000_000_000)),
		optional("levels", whole(&l.Levels, 1, 1_000_000_000)),
		optional("contracts", whole(&l.Contracts, 1, 1_000_000)),
		optional("accounts", whole(&l.Accounts, 1, 16_000_000)),
		optional("positions", whole(&l.Positions, 1, 1_000_000_000)),
		optional("protections", whole(&l.Protections, 1, 1_000_000)),
		optional("deals", whole(&l.Deals, 1, 1_000_000)),
		optional("idempotency_keys", whole(&l.IdempotencyKeys, 1, math.MaxUint32)),
	}
}

// checkLimits points at the first entry for which there is no room.
func (d *decoder) checkLimits(root *value) error {
	for _, c := range []struct {
		list, limit string
		most        uint32
	}{
		{"products", "contracts", d.file.Limits.Contracts},
		{"accounts", "accounts", d.file.Limits.Accounts},
	} {
		if list := root.member(c.list); list != nil && len(list.children) > int(c.most) {
			return list.children[c.most].refuse(fmt.Errorf("the file has %d and there is room for %d; raise %s under [limits]",
				len(list.children), c.most, c.limit))
		}
	}
	return nil
}

// Journal is the [journal] table.
type Journal struct {
	SegmentSize   int64 // in bytes; 0 is the journal's default
	SnapshotEvery int64 // commands
	KeepSnapshots int   // 0 keeps all
	Archive       bool
}

func (j *Journal) keys() []key {
	return []key{
		optional("segment_size", size(&j.SegmentSize, 1)),
		optional("snapshot_every", whole(&j.SnapshotEvery, 1, math.MaxInt64)),
		optional("keep_snapshots", whole(&j.KeepSnapshots, 2, math.MaxInt32)),
		optional("archive", boolean(&j.Archive)),
	}
}

// Register is the [register] table.
type Register struct{ Enabled bool }

func (r *Register) keys() []key { return []key{optional("enabled", boolean(&r.Enabled))} }
