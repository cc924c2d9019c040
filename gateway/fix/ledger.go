package fix

import (
	"math"
	"path/filepath"
	"sync"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/stream"
)

// A Ledger keeps every FIX session, from the venue's events alone. Give it all of
// them through Take, those of recovery first.
type Ledger struct {
	dir    string
	failed chan error
	broken error

	// mu is never held over a read of a file or a socket.
	mu sync.Mutex
	state

	// The ledger learns definitions itself, one event at a time, so that no report
	// depends on how events happened to be batched.
	names   directory.Directory
	copiers [][]*session // by account; nil until needed
	call    call
	// spreadFills holds, by side, the order in the latest fill of a calendar spread, for its legs in the same command.
	spreadFills [msg.SideSell + 1]order
	// closing is the deal that was last let go of, for the rest of that command.
	closing *deal
	watches map[msg.ContractID][]*watch
	scratch body
}

// NewLedger returns an empty ledger that keeps its files in a data directory.
func NewLedger(data string) *Ledger {
	return &Ledger{
		dir: filepath.Join(data, stream.Folder, "fix"), failed: make(chan error, 1), watches: map[msg.ContractID][]*watch{},
		state: state{
			sessions: map[msg.UserID]*session{}, orders: map[msg.OrderID]*order{}, costs: map[msg.OrderID]cost{},
			conditions: map[msg.ContractID]condition{}, deals: map[msg.DealID]*deal{},
		},
	}
}

// Close closes the files. Neither Take nor a Server may be running.
func (l *Ledger) Close() {
	for _, s := range l.sessions {
		s.archive.expire(math.MaxInt32)
	}
}

// Take is a sequencer.Sink.
func (l *Ledger) Take(events msg.EventRun) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for e := range events.All() {
		switch m := e.Message(); m.Template() {
		case msg.AcceptedID, msg.ChangedID, msg.FilledID, msg.CancelledID, msg.TriggeredID:
			l.follow(e.To(), m)
		case msg.LegFilledID:
			l.legFilled(e.To(), m.LegFilled())
		case msg.TradingStateID, msg.ContractPricesID:
			if e.To() == (msg.Party{}) { // the others only repeat it to a session that opens
				l.noteCondition(m)
			}
		case msg.DealOpenedID:
			l.dealOpened(m)
		case msg.DealNewsID:
			l.dealNews(m)
		case msg.IndicatedID:
			l.indicated(m.Indicated())
		case msg.BookedID:
			l.booked(m)
		case msg.BrokenDownID:
			l.brokenDown(m)
		case msg.RevisedID:
			l.revised(m)
		case msg.NoticeID:
			l.notice(m.Notice())
		case msg.PositionAlertID:
			l.alert(m.PositionAlert())
		case msg.ProtectionTrippedID:
			l.tripped(e.To(), m.ProtectionTripped())
		case msg.FIXSessionNoteID, msg.FIXRequestNoteID, msg.FIXRejectNoteID:
			l.begin(e.To().User, m)
		case msg.RefusedID, msg.DoneID, msg.CallEndedID:
			if l.call.session != nil {
				l.answer(m)
			}
		case msg.DefineAccountID, msg.DefineUserID, msg.DefineContractID, msg.DefineProductID, msg.DefineFirmID, msg.SetHoursID, msg.DefineVenueID:
			l.names.Learn(m)
			l.copiers = l.copiers[:0]
		case msg.RestartID:
			for _, s := range l.sessions {
				s.online = false
			}
		case msg.NewDayID:
			// Files outlast their pages by two days, for the snapshots taken before now.
			removeBefore(l.dir, l.date-keptDays-2)
			l.date = m.NewDay().Date
			l.forgetPackages()
			for _, s := range l.sessions {
				s.newDay(l.date)
			}
		}
	}
}

func (l *Ledger) session(user msg.UserID) *session {
	s := l.sessions[user]
	if s == nil {
		s = newSession()
		s.archive.dir, s.archive.user, l.sessions[user] = l.dir, user, s
	}
	return s
}

// copiersOf returns the sessions that get a drop copy of an account.
func (l *Ledger) copiersOf(id msg.AccountID) []*session {
	if int(id) >= len(l.copiers) {
		l.copiers = append(l.copiers, make([][]*session, int(id)+1-len(l.copiers))...)
	}
	if l.copiers[id] == nil {
		l.copiers[id] = []*session{}
		for _, u := range l.names.Users.All() {
			if u.Copies(l.names.Accounts.ByID(id)) {
				l.copiers[id] = append(l.copiers[id], l.session(u.User))
			}
		}
	}
	return l.copiers[id]
}

// post adds a message to those for a session.
func (l *Ledger) post(s *session, f form, kind msgType, at msg.Time, content []byte) {
	if len(s.archive.tail) >= pageBytes && l.broken == nil {
		if l.broken = s.archive.spill(l.date); l.broken != nil {
			l.failed <- l.broken
		}
	}
	if s.archive.add(f, kind, at, content); s.online {
		s.number()
	}
}

// draft returns an empty body, valid until the next draft.
func (l *Ledger) draft() *body {
	l.scratch = l.scratch[:0]
	return &l.scratch
}

func (l *Ledger) nextExec() uint64 {
	l.lastExec++
	return l.lastExec
}

// A standing is a session's numbers at one moment.
type standing struct {
	nextIn, nextOut, greeting seqNum
	bytes                     int64
	ready                     <-chan struct{}
}

func (l *Ledger) standing(user msg.UserID) standing {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.sessions[user]
	if s == nil {
		return standing{nextIn: 1, nextOut: 1}
	}
	return standing{s.nextIn, s.nextOut, s.greeting, s.archive.bytes, s.ready}
}

// lookUp is session.find for a user who has logged on. It returns a copy, whose id is 0 if there is no such order.
func (l *Ledger) lookUp(user msg.UserID, id msg.ClientID, account msg.AccountID) (o order, forgot bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := l.sessions[user]
	if found := s.find(id, account); found != nil {
		o = *found
	}
	return o, s.forgot
}

// A reading is some of a session's records.
type reading struct {
	span           // their numbers; the records may stop short of its end, or run beyond it
	records []byte // inside buffer
	through int64  // archive.bytes at their end
	buffer  []byte
}

// read fills r with the first records that are held of those numbered from on.
func (l *Ledger) read(user msg.UserID, from seqNum, r *reading) (err error) {
	var p page
	l.mu.Lock()
	s := l.sessions[user]
	if r.span, r.records = s.held(from), nil; r.seq == r.end {
		l.mu.Unlock()
		return nil
	}
	p, r.buffer = s.archive.find(r.first, r.buffer)
	l.mu.Unlock()
	if r.buffer, err = p.load(r.buffer); err != nil {
		return err
	}
	r.records, r.through = r.buffer, p.through
	for range r.first - p.first {
		_, r.records = cutRecord(r.records)
	}
	return nil
}

// state is all that the gateway carries from one command to the next, apart from
// the definitions. It is a function of the journal.
type state struct {
	sessions   map[msg.UserID]*session
	orders     map[msg.OrderID]*order // live, entered through FIX, and not quotes
	costs      map[msg.OrderID]cost   // of live orders that are partly filled, from any gateway
	conditions map[msg.ContractID]condition
	deals      map[msg.DealID]*deal
	lastExec   uint64
	date       msg.Date
}
