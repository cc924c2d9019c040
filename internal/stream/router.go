package stream

import (
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// A Router fills the streams of today, and keeps yesterday's so that a client that
// was away over midnight can finish them.
type Router struct {
	dir    string
	days   atomic.Pointer[[2]*Day] // today, yesterday
	failed chan error
	broken error

	// The router learns definitions itself, one event at a time, so that who gets a
	// copy never depends on how events happened to be batched.
	names    directory.Directory
	watchers []*watchers // by account; nil until needed

	today   *Day
	recent  [2]recent // the market's stream, and the last other one used
	writing []*Stream
}

type recent struct {
	party  msg.Party
	stream *Stream
}

// watchers are the sessions that hear of an account's orders besides the one that entered them.
type watchers struct{ copies, fills []msg.Party }

// NewRouter returns a router that keeps its files in a data directory.
func NewRouter(data string) *Router {
	r := &Router{dir: filepath.Join(data, Folder), failed: make(chan error, 1)}
	r.days.Store(new([2]*Day))
	return r
}

// Today returns the current day. It is nil until the venue has journaled its first date.
func (r *Router) Today() *Day { return r.days.Load()[0] }

// Day returns today or yesterday by name, or nil. The empty name is today's.
func (r *Router) Day(name string) *Day {
	for _, d := range r.days.Load() {
		if d != nil && (name == "" || name == d.Name) {
			return d
		}
	}
	return nil
}

// Failed receives the error after which the streams have stopped, so that the venue can stop too.
func (r *Router) Failed() <-chan error { return r.failed }

// Close closes the files. Take must not be running.
func (r *Router) Close() {
	for _, d := range r.days.Load() {
		d.close()
	}
}

// Take is a sequencer.Sink.
func (r *Router) Take(events msg.EventRun) {
	for e := range events.All() {
		m, to := e.Message(), e.To()
		switch t := m.Template(); {
		case t == msg.NewDayID:
			r.begin(m.NewDay().Date)
		case t == msg.DefineAccountID || t == msg.DefineUserID:
			r.names.Learn(m)
			r.watchers = r.watchers[:0]
		case t == msg.DefineFirmID:
			r.learnFirm(m)
		case r.today == nil:
		case directory.Unaddressed(t):
			r.address(m)
		case to.Channel == msg.ChannelBinary:
			if t == msg.SessionOpenedID {
				r.listFirms(to)
			}
			r.append(to, m)
			r.copy(m)
		case !t.Public():
			r.copy(m)
		case to == msg.Party{}:
			r.append(msg.Party{}, m)
			if t == msg.ContractListedID {
				r.eachBegun(func(u *directory.User) { r.append(binaryOf(u), m) })
			}
		}
	}
	r.publish()
}

func (r *Router) publish() {
	for _, s := range r.writing {
		s.writing = false
		s.publish()
	}
	r.writing = r.writing[:0]
}

func (r *Router) begin(date msg.Date) {
	r.publish()
	old := r.days.Load()
	r.today = newDay(date)
	r.fail(r.today.file.open(r.dir, r.today.Name))
	r.recent = [2]recent{}
	// The new day is there before a reader learns that the old one has ended.
	r.days.Store(&[2]*Day{r.today, old[0]})
	if old[0] != nil {
		old[0].end()
		r.removeBefore(old[0].Name)
	}
	old[1].close()
}

// append returns the stream's copy of the message, or nil once the router has failed.
func (r *Router) append(to msg.Party, m msg.Message) msg.Message {
	if r.broken != nil {
		return nil
	}
	cached := &r.recent[min(to.User, 1)]
	if cached.party != to || cached.stream == nil {
		*cached = recent{to, r.today.Of(to)}
	}
	s := cached.stream
	if !s.writing {
		s.mu.Lock()
		s.writing, r.writing = true, append(r.writing, s)
	}
	kept, err := s.append(m)
	r.fail(err)
	return kept
}

func (r *Router) fail(err error) {
	if err != nil && r.broken == nil {
		r.broken = err
		r.failed <- err
	}
}

func (r *Router) removeBefore(name string) {
	files, _ := os.ReadDir(r.dir) // what is left now goes the next day
	for _, f := range files {
		if !f.IsDir() && f.Name() < name {
			_ = os.Remove(filepath.Join(r.dir, f.Name()))
		}
	}
}

// copy passes an event about an order to those who watch its account. A copy answers no request of theirs.
func (r *Router) copy(m msg.Message) {
	w := r.watchersOf(accountOf(m))
	if w == nil {
		return
	}
	for _, to := range w.copies {
		if kept := r.append(to, m); kept != nil {
			clearRequest(kept)
		}
	}
	if t := m.Template(); t == msg.FilledID || t == msg.LegFilledID || t == msg.PositionAlertID {
		for _, to := range w.fills {
			r.append(to, m)
		}
	}
}

// address passes an event about a deal or a revision to all who may hear of it.
func (r *Router) address(m msg.Message) {
	for _, u := range r.names.Users.All() {
		if !r.names.Hears(u, m) {
			continue
		}
		r.append(msg.Party{User: u.User, Channel: msg.ChannelHTTP}, m)
		if u.BinaryLogin != (msg.Login{}) {
			r.append(binaryOf(u), m)
		}
	}
}

func accountOf(m msg.Message) msg.AccountID {
	switch m.Template() {
	case msg.AcceptedID:
		return m.Accepted().Account
	case msg.CancelledID:
		return m.Cancelled().Account
	case msg.ChangedID:
		return m.Changed().Account
	case msg.FilledID:
		return m.Filled().Account
	case msg.LegFilledID:
		return m.LegFilled().Account
	case msg.PositionAlertID:
		return m.PositionAlert().Account
	case msg.TriggeredID:
		return m.Triggered().Account
	case msg.ProtectionTrippedID:
		return m.ProtectionTripped().Account
	}
	return 0
}

func clearRequest(m msg.Message) {
	if request := m.Answers(); request != nil {
		*request = 0
	}
}

func (r *Router) watchersOf(id msg.AccountID) *watchers {
	if id == 0 {
		return nil
	}
	if int(id) >= len(r.watchers) {
		r.watchers = append(r.watchers, make([]*watchers, int(id)+1-len(r.watchers))...)
	}
	if r.watchers[id] == nil {
		w, account := new(watchers), r.names.Accounts.ByID(id)
		for _, u := range r.names.Users.All() {
			if u.Copies(account) && u.BinaryLogin != (msg.Login{}) {
				w.copies = append(w.copies, binaryOf(u))
			}
			if u.Sees(account) {
				w.fills = append(w.fills, msg.Party{User: u.User, Channel: msg.ChannelHTTP})
			}
		}
		r.watchers[id] = w
	}
	return r.watchers[id]
}
