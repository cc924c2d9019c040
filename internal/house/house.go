package house

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

type money = clearing.Money

// A House is the clearing house as of some command of the journal. It is not safe for concurrent use.
type House struct {
	// Issued, if set, receives each cycle's statements, which the house does not keep.
	Issued func(statement.Cycle, []*statement.Statement)
	// Alarm, if set, hears of what an operator must look into.
	Alarm func(string)

	state

	firmNamed     map[string]msg.FirmID
	accountNamed  map[string]msg.AccountID
	contractNamed map[string]msg.ContractID
	due           msg.Time      // of the next moment of the day; 0 if that must be worked out
	excused       bool          // the moments being caught up with passed while the venue was down
	lastFills     [2]msg.Filled // by side; a spread's legs take their origin from them
}

// state is all that a checkpoint holds. A change to it, or to any type within it, needs a new checkpointFormat.
type state struct {
	Now     msg.Time
	Rules   msg.DefineHouse
	Moments []msg.DefineHouseMoment // in order of time
	Days    []msg.DefineHouseDay
	Fines   []money
	Closed  msg.Date // the day of the last daily cycle

	Firms     map[msg.FirmID]string
	Accounts  map[msg.AccountID]*account
	Users     map[msg.UserID]*user
	Contracts map[msg.ContractID]*contract

	Trades  map[tradeNumber]*trade
	LastOwn tradeNumber
	Fresh   []tradeNumber // made or changed since the last cycle
	Sides   map[sideKey]*outsideSide
	Offers  map[serial]*offer
	Fixings map[fixingKey]decimal.Decimal

	Deliveries              map[serial]*delivery
	LastOffer, LastDelivery serial

	Ledgers  map[ledgerKey]*ledger
	Members  map[msg.FirmID]*member
	Defaults map[msg.FirmID]*defaulter
	Reserve  money
	Cycles   []cycleRecord

	Differences int // from the journal's records of cycles
	Outbox      outbox
	Answers     answers
}

// A serial numbers offers, or deliveries, from 1.
type serial uint64

// New returns the house of an empty journal.
func New() *House {
	return &House{
		state: state{
			Firms: map[msg.FirmID]string{}, Accounts: map[msg.AccountID]*account{}, Users: map[msg.UserID]*user{}, Contracts: map[msg.ContractID]*contract{},
			Trades: map[tradeNumber]*trade{}, Sides: map[sideKey]*outsideSide{}, Offers: map[serial]*offer{}, Fixings: map[fixingKey]decimal.Decimal{},
			Deliveries: map[serial]*delivery{}, Ledgers: map[ledgerKey]*ledger{}, Members: map[msg.FirmID]*member{}, Defaults: map[msg.FirmID]*defaulter{},
			Answers: answers{ByKey: map[msg.Digest]Answer{}},
		},
		firmNamed: map[string]msg.FirmID{}, accountNamed: map[string]msg.AccountID{}, contractNamed: map[string]msg.ContractID{},
	}
}

// Apply takes one command of the journal, with the events that the venue made of it.
// Those of the venue's timers come first, each at its own time.
func (h *House) Apply(c msg.Command, events msg.EventRun) {
	h.excused = c.Message().Template() == msg.RestartID
	for e := range events.All() {
		switch m := e.Message(); m.Template() {
		case msg.FilledID:
			h.filled(m.Filled(), e.To().User)
		case msg.LegFilledID:
			h.legFilled(m.LegFilled(), e.To().User)
		case msg.BookedID:
			h.booked(m.Booked())
		case msg.RevisedID:
			h.revised(m.Revised(), c.Message())
		case msg.ContractPricesID:
			h.priced(m.ContractPrices())
		default:
			if m.Template().Administrative() && m.Template() != msg.RestartID {
				h.administer(c, m)
			}
		}
	}
	h.advance(c.Time())
}

func (h *House) administer(c msg.Command, m msg.Message) {
	if m.Template().Note() { // the command proper follows
		return
	}
	switch h.advance(c.Time()); m.Template() {
	case msg.InstructID:
		h.instruct(c.From().User, m.Instruct(), m.InstructInstruction())
	case msg.DeclareDefaultID:
		h.declare(m.DeclareDefault())
	case msg.MovePositionsID:
		h.Outbox.moved(len(m.MovePositionsMoves()))
	case msg.RecordCycleID:
		h.compare(m.RecordCycle())
	default:
		h.define(m)
	}
}

// Clears reports whether the journal has set a clearing house up.
func (h *House) Clears() bool { return h.Moments != nil }

func (h *House) alarm(text string) {
	if h.Alarm != nil {
		h.Alarm(text)
	}
}

// inOrder returns a map's values in the order of their keys.
func inOrder[K cmp.Ordered, V any](m map[K]V) []V {
	values := make([]V, 0, len(m))
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}

func instant(t msg.Time) string {
	text, _ := t.MarshalText() // it cannot fail
	return string(text)
}

func (h *House) define(m msg.Message) {
	switch m.Template() {
	case msg.DefineHouseID:
		h.defineHouse(m)
	case msg.DefineContractID:
		h.defineContract(m.DefineContract())
	case msg.DefineTermsID:
		h.defineTerms(m.DefineTerms())
	case msg.DefineFirmID:
		f := m.DefineFirm()
		h.Firms[f.Firm], h.firmNamed[f.Name.String()] = f.Name.String(), f.Firm
	case msg.DefineAccountID:
		h.defineAccount(m.DefineAccount())
	case msg.ApproveDeliveryID:
		h.Accounts[m.ApproveDelivery().Account].Approved = m.ApproveDelivery().Approved != msg.BoolFalse
	case msg.DefineUserID:
		u := m.DefineUser()
		h.Users[u.User] = &user{u.Name.String(), u.Role, u.Firm, u.Narrowed != msg.BoolFalse, slices.Clone(m.DefineUserAccounts())}
	}
}
