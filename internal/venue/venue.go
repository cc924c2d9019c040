package venue

import (
	"cmp"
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
	due       msg.Time // of the earliest timer
	lastOrder msg.OrderID
	lastTrade msg.TradeID
	current   request

	books       *book.Arena
	orders      []order       // by handle
	refs        []msg.OrderID // by handle, under order.hasRef
	extras      []extra       // by handle
	byClientID  index.Table
	seed        uint64
	stakes      []stake
	byHolder    index.Table
	lastStake   stakeID
	oversight   []oversight // by stake
	tallies     []tally
	byTallyKey  index.Table
	lastTally   tallyID
	accounts    []account // by id, as are the rest
	contracts   []contract
	markets     []market
	products    []product
	users       []user
	firms       []firm
	protections []protection
	allowances  map[msg.AccountID]allowances
	rates       []msg.SetExchangeRate
	timers      timers
	deals       deals
	revisions   map[msg.TradeID]revised
	settings    msg.DefineVenue
	house       house

	limits         msg.SetLimits
	lastAccount    msg.AccountID
	lastContract   msg.ContractID
	lastProduct    msg.ProductID
	lastProtection protectionID
	stamp          uint64 // tells one pass over scratch fields from the last
	date           msg.Date
	dayBegan       msg.Time
	doomed         []book.Handle // scratch with room for every order, mostly for sorting those to cancel
	pool           arena.Pool
}

// A request is what the book's listener needs to know of the command being applied.
type request struct {
	from     msg.Party
	id       msg.RequestID // zero once an event has answered it
	template msg.Template
	// target is the order that the command enters or names.
	target book.Handle
	// cause is given to cancellations that the venue asks of the book, and veto to orders that it stops entering.
	cause, veto msg.Cause
	cancelled   uint32          // orders so far
	tripped     [2]protectionID // by the latest fill: the taker's and the maker's
	kind        msg.TradeKind   // of the trades being made
	lastFill    lastFill
	before      marketBefore

	entering  *msg.NewOrder
	quote     msg.NewOrder    // the side of a mass quote being entered
	cross     [2]msg.NewOrder // the shown side and the hidden one
	partner   book.Handle     // the hidden side, while the shown one enters
	order     book.Order
	heldAt    book.Price  // at which a spread order that has just passed its checks would hold credit
	charge    risk.Amount // of that order at chargedAt
	chargedAt book.Price
	stake     stakeID
	hash      index.Hash

	wanted, limit risk.Amount   // of the last check on money that failed
	figures       [2]msg.Figure // the same, of any other check
	figuresOf     msg.Reason
	faulty        msg.ContractID // the leg of a deal or a revision that the figures are of
}

// New returns a venue with nothing defined and the smallest limits. The seed
// scatters client ids over their index, so that nobody can choose ids that
// collide; it has no effect on any result.
func New(seed uint64) (*Venue, error) {
	v := &Venue{seed: seed, users: make([]user, 1), firms: make([]firm, 1), allowances: map[msg.AccountID]allowances{}, due: never}
	v.deals.byID, v.revisions = map[msg.DealID]*deal{}, map[msg.TradeID]revised{}
	v.addDealSlot()
	v.house = newHouse()
	v.meetProduct(0)
	var err error
	if v.books, err = book.New(book.Limits{Orders: 1, Levels: 1, Books: 1}, (*listener)(v)); err != nil {
		return nil, err
	}
	v.books.SetDirector((*director)(v))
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
	_ = c[msg.ShortestCommand-1] // one bounds check for the three parts
	at, m := c.Time(), c.Message()
	if v.current.from = c.From(); at >= v.due && v.catchUp(c) {
		return nil
	}
	v.clock = max(v.clock, at)
	err := v.dispatch(m)
	if v.clock >= v.due {
		v.current.id = 0
		v.fireTimers(v.clock)
	}
	return err
}

func (v *Venue) dispatch(m msg.Message) error {
	now := &v.current
	now.template, now.id, now.target, now.cause, now.cancelled = m.Template(), 0, 0, msg.CauseRequested, 0
	now.before.taker, now.figuresOf = 0, msg.ReasonNone
	if now.template.Numbered() {
		if now.id = m.Request(); now.from.Channel == msg.ChannelBinary && v.repeated() {
			return nil
		}
	}
	switch now.template {
	case msg.NewOrderID:
		v.newOrder(m.NewOrder())
	case msg.CancelOrderID:
		v.cancelOrder(m.CancelOrder())
	case msg.ChangeOrderID:
		v.changeOrder(m.ChangeOrder())
	case msg.MassQuoteID:
		v.massQuote(m.MassQuote(), m.MassQuotePairs())
	case msg.NewCrossID:
		v.newCross(m.NewCross())
	case msg.OpenDealID:
		v.openDeal(m.OpenDeal(), m.OpenDealLegs(), m.OpenDealFirms())
	case msg.StepDealID:
		v.stepDeal(m.StepDeal())
	case msg.BreakDownID:
		v.answerDeal(v.breakDown(m.BreakDown(), m.BreakDownParts()), 0, &msg.ClientID{}, m.BreakDown().Deal, 0)
	case msg.MassCancelID:
		v.conclude(v.massCancel(m.MassCancel()), m.MassCancel().Account, 0)
	case msg.KillSwitchID:
		v.conclude(v.killSwitch(m.KillSwitch()), m.KillSwitch().Account, 0)
	case msg.SetProtectionID:
		v.conclude(v.setProtection(m.SetProtection()), m.SetProtection().Account, 0)
	case msg.ResetProtectionID:
		v.conclude(v.resetProtection(m.ResetProtection()), m.ResetProtection().Account, 0)
	case msg.OpenSessionID:
		v.openSession()
	case msg.CloseSessionID:
		v.closeSession()
	case msg.RefuseID:
		v.relayRefusal(m.Refuse())
	case msg.CallID:
		return v.call(m.CallNote(), m.CallCommand())
	default:
		return v.administer(m)
	}
	if now.id != 0 { // the order's events went to the session that entered it
		v.conclude(msg.ReasonNone, 0, 0)
	}
	return nil
}

func (v *Venue) call(note, command msg.Message) (err error) {
	valid := note.Validate() == nil && command.Validate() == nil
	if !valid || !note.Template().Note() || command.Template() == msg.CallID {
		v.refuse(msg.ReasonBadMessage, 0, 0, &msg.ClientID{})
		return nil
	}
	v.Out.Append(v.current.from, note)
	err = v.dispatch(command)
	v.Out.CallEnded(v.current.from)
	return err
}

// answer returns the current request's number, once.
func (v *Venue) answer() (id msg.RequestID) {
	id, v.current.id = v.current.id, 0
	return id
}

// conclude answers a request with Done, unless there is a reason to refuse it.
func (v *Venue) conclude(why msg.Reason, account msg.AccountID, sidesRefused uint16) {
	if why != msg.ReasonNone {
		v.refuse(why, account, 0, &msg.ClientID{})
		return
	}
	e := v.Out.Done(v.current.from)
	e.Time, e.Request, e.DoneTemplate, e.Cancelled, e.Refused = v.clock, v.answer(), v.current.template, v.current.cancelled, sidesRefused
}

// refuse answers the current command. The caller may add figures to the event.
func (v *Venue) refuse(why msg.Reason, account msg.AccountID, contract msg.ContractID, id *msg.ClientID) *msg.Refused {
	e := v.Out.Refused(v.current.from)
	e.Time, e.Request, e.RefusedTemplate, e.Reason = v.clock, v.answer(), v.current.template, why
	e.Account, e.Contract, e.ClientID = account, contract, *id
	return e
}

func (v *Venue) relayRefusal(m *msg.Refuse) {
	v.current.template = m.RefusedTemplate
	why := m.Reason
	switch m.RefusedTemplate {
	case msg.NewOrderID, msg.ChangeOrderID, msg.MassQuoteID, msg.SetProtectionID, msg.NewCrossID:
		why = cmp.Or(v.admit(m.Account), why) // a stranger learns nothing else
	case msg.OpenDealID:
		why = cmp.Or(v.actsFor(m.Account), why)
	}
	v.refuse(why, m.Account, m.Contract, &m.ClientID)
}
