package venue

import (
	"errors"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/index"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A Venue is the whole state of the exchange. It is not safe for concurrent use.
type Venue struct {
	// Out receives the events. Its owner must set Out.Refill before the first Apply.
	Out msg.Events

	clock     msg.Time
	lastOrder msg.OrderID
	lastTrade msg.TradeID
	current   request

	books      *book.Arena
	orders     []order       // by handle
	refs       []msg.OrderID // by handle, under order.hasRef
	byClientID index.Table
	seed       uint64
	stakes     []stake
	byHolder   index.Table
	lastStake  stakeID
	accounts   []account // by id, as are contracts and users
	contracts  []contract
	users      []user

	limits       msg.SetLimits
	lastAccount  msg.AccountID
	lastContract msg.ContractID
	date         msg.Date
	doomed       []book.Handle // scratch for sorting orders to cancel
	pool         arena.Pool
}

// A request is what the book's listener needs to know of the command being applied.
type request struct {
	from     msg.Party
	id       msg.RequestID
	template msg.Template
	// target is the order that the command enters or names.
	target book.Handle
	// cause is given to cancellations that the venue itself asks of the book.
	cause msg.Cause

	entering *msg.NewOrder
	order    book.Order
	stake    stakeID
	hash     index.Hash

	wanted, limit risk.Amount // of the last check on money that failed
}

// New returns a venue with nothing defined and the smallest limits. The seed
// scatters client ids over their index, so that nobody can choose ids that
// collide; it has no effect on any result.
func New(seed uint64) (*Venue, error) {
	v := &Venue{seed: seed, users: make([]user, 1)}
	var err error
	if v.books, err = book.New(book.Limits{Orders: 1, Levels: 1, Books: 1}, (*listener)(v)); err != nil {
		return nil, err
	}
	if err := v.resize(&msg.SetLimits{Orders: 1, Levels: 1, Contracts: 1, Accounts: 1, Positions: 1}); err != nil {
		return nil, errors.Join(err, v.Close())
	}
	return v, nil
}

// Memory lists the venue's arenas, for faulting in or locking.
func (v *Venue) Memory() [][]byte { return append(v.books.Memory(), v.pool.Regions()...) }

// Close releases the arenas.
func (v *Venue) Close() error { return errors.Join(v.books.Close(), v.pool.Close()) }

// Apply runs one valid command to its end. A command that breaks a rule is
// answered with a Refused event. An error means that this machine cannot give
// the venue the memory its limits ask for, and that it must not go on.
func (v *Venue) Apply(c msg.Command) error {
	v.clock = max(v.clock, c.Time())
	v.current.from = c.From()
	return v.dispatch(c.Message())
}

func (v *Venue) dispatch(m msg.Message) error {
	now := &v.current
	now.template, now.id, now.target, now.cause = m.Template(), 0, 0, msg.CauseRequested
	switch now.template {
	case msg.NewOrderID:
		v.newOrder(m.NewOrder())
	case msg.CancelOrderID:
		v.cancelOrder(m.CancelOrder())
	case msg.ChangeOrderID:
		v.changeOrder(m.ChangeOrder())
	case msg.RefuseID:
		v.relayRefusal(m.Refuse())
	case msg.CallID:
		return v.call(m.CallNote(), m.CallCommand())
	case msg.TickID:
	default:
		return v.administer(m)
	}
	return nil
}

func (v *Venue) call(note, command msg.Message) (err error) {
	valid := note.Validate() == nil && command.Validate() == nil
	if !valid || note.Template() != msg.HTTPNoteID || command.Template() == msg.CallID {
		v.refuse(msg.ReasonBadMessage, 0, 0, &msg.ClientID{})
		return nil
	}
	v.Out.Append(v.current.from, note)
	err = v.dispatch(command)
	v.Out.CallEnded(v.current.from)
	return err
}

// refuse answers the current command. The caller may add figures to the event.
func (v *Venue) refuse(why msg.Reason, account msg.AccountID, contract msg.ContractID, id *msg.ClientID) *msg.Refused {
	e := v.Out.Refused(v.current.from)
	e.Time, e.Request, e.RefusedTemplate, e.Reason = v.clock, v.current.id, v.current.template, why
	e.Account, e.Contract, e.ClientID = account, contract, *id
	return e
}

func (v *Venue) relayRefusal(m *msg.Refuse) {
	v.current.id, v.current.template = m.Request, m.RefusedTemplate
	why := v.admit(m.Account)
	if why == msg.ReasonNone {
		why = m.Reason
	}
	v.refuse(why, m.Account, m.Contract, &m.ClientID)
}
