package gate

import (
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// Seats holds each user to one connection. The zero value is ready.
type Seats struct {
	mu     sync.Mutex
	byUser map[msg.UserID]*seat
}

type seat struct {
	ended <-chan struct{}
	oust  func()
	left  chan struct{}
}

// Take seats a connection once the user's previous one has left. That one may be
// dead and not yet timed out, so a newcomer that may oust it wins; otherwise ok is
// false while it lives. ended and oust are how the next newcomer will treat this one.
func (s *Seats) Take(user msg.UserID, mayOust bool, ended <-chan struct{}, oust func()) (leave func(), ok bool) {
	own := &seat{ended, oust, make(chan struct{})}
	s.mu.Lock()
	before := s.byUser[user]
	if before != nil && !mayOust {
		select {
		case <-before.ended:
		default:
			s.mu.Unlock()
			return nil, false
		}
	}
	if s.byUser == nil {
		s.byUser = map[msg.UserID]*seat{}
	}
	s.byUser[user] = own
	s.mu.Unlock()
	if before != nil {
		before.oust()
		<-before.left
	}
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.byUser[user] == own {
			delete(s.byUser, user)
		}
		close(own.left)
	}, true
}
