package gate

import (
	"errors"
	"maps"
	"net/netip"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// The ways in which Admit refuses.
var (
	ErrDenied    = errors.New("the name or secret is wrong, or not allowed from this address")
	ErrLockedOut = errors.New("too many failed log-ins from this address; wait and try again")
)

// A suspect is one name tried from one address, so that nobody can lock out a user
// elsewhere. With no name it is the address as a whole.
type suspect struct {
	from netip.Addr
	name msg.Name
}

type failures struct {
	count   int
	expires tuning.Nanos
}

const (
	// namesPerAddress is how many names' worth of failures lock out a whole address.
	namesPerAddress = 200
	maxSuspects     = 1 << 16
)

// Admit decides a log-in from an address. u is whom the credentials prove, or nil;
// name is whom they claim, or "" where a secret stands alone.
func (g *Gate) Admit(from netip.Addr, name string, u *directory.User) error {
	whole, named := suspect{from: from}, suspect{from, msg.NameOf(name)}
	g.mu.Lock()
	defer g.mu.Unlock()
	now := g.now()
	reached := func(s suspect, limit int) bool { f := g.failures[s]; return f.count >= limit && now < f.expires }
	if reached(whole, g.FailedLogins*namesPerAddress) || named != whole && reached(named, g.FailedLogins) {
		return ErrLockedOut
	}
	if u != nil && u.AllowedFrom(from) {
		if named != whole {
			delete(g.failures, named)
		}
		return nil
	}
	if g.fail(whole, now); named != whole {
		g.fail(named, now)
	}
	return ErrDenied
}

func (g *Gate) fail(s suspect, now tuning.Nanos) {
	if len(g.failures) >= maxSuspects {
		// Those with the fewest failures go first, so a flood of new names frees no lockout.
		for least := 1; len(g.failures) > maxSuspects/2; least *= 2 {
			maps.DeleteFunc(g.failures, func(_ suspect, f failures) bool { return f.count <= least || now >= f.expires })
		}
	}
	f := g.failures[s]
	if now >= f.expires {
		f = failures{}
	}
	// An address's count runs from its first failure, so that one stale script
	// cannot add up to locking out everything beside it.
	if f.count++; f.count == 1 || s.name != (msg.Name{}) {
		f.expires = now + tuning.Nanos(g.Lockout)
	}
	g.failures[s] = f
}
