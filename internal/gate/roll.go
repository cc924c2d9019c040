package gate

import (
	"cmp"
	"maps"
	"net/netip"
	"slices"
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// callerStays is how long an HTTP caller counts as present after its last request.
const callerStays = msg.Time(30e9)

// A Presence is a user who is connected.
type Presence struct {
	msg.Party
	From  netip.Addr
	Since msg.Time
}

// A Roll knows who is connected. The zero value is ready.
type Roll struct {
	mu       sync.Mutex
	sessions map[*Presence]bool
	callers  map[caller]calls
	sweepAt  msg.Time
}

type caller struct {
	user msg.UserID
	from netip.Addr
}

type calls struct{ first, last msg.Time }

// Enter lists a session until leave is called.
func (r *Roll) Enter(who msg.Party, from netip.Addr) (leave func()) {
	p := &Presence{who, from, msg.Now()}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.sessions == nil {
		r.sessions = map[*Presence]bool{}
	}
	r.sessions[p] = true
	return func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.sessions, p)
	}
}

// Called notes an HTTP request, which has no session to end.
func (r *Roll) Called(user msg.UserID, from netip.Addr, now msg.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.callers == nil {
		r.callers = map[caller]calls{}
	}
	if now >= r.sweepAt {
		maps.DeleteFunc(r.callers, func(_ caller, c calls) bool { return c.over(now) })
		r.sweepAt = now + callerStays
	}
	c := r.callers[caller{user, from}]
	if c.over(now) {
		c.first = now
	}
	r.callers[caller{user, from}] = calls{c.first, now}
}

func (c calls) over(now msg.Time) bool { return now-c.last >= callerStays }

// Present returns the sessions and the recent callers, by user.
func (r *Roll) Present(now msg.Time) (all []Presence) {
	r.mu.Lock()
	for p := range r.sessions {
		all = append(all, *p)
	}
	for who, c := range r.callers {
		if !c.over(now) {
			all = append(all, Presence{msg.Party{User: who.user, Channel: msg.ChannelHTTP}, who.from, c.first})
		}
	}
	r.mu.Unlock()
	slices.SortFunc(all, func(x, y Presence) int {
		return cmp.Or(cmp.Compare(x.User, y.User), cmp.Compare(x.Channel, y.Channel), cmp.Compare(x.Since, y.Since), x.From.Compare(y.From))
	})
	return all
}
