package fix

import (
	"fmt"
	"math"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

// A request is the note of a command, with its groups.
type request struct {
	msg.FIXRequestNote
	remarks   []msg.FIXRequestNoteRemark
	sets      []msg.FIXRequestNoteSet
	quotes    []msg.FIXRequestNoteQuote
	crossings []msg.FIXRequestNoteCrossing
}

// noAccount stands for a name that is no account's, since to the venue 0 can mean all of them.
const noAccount msg.AccountID = math.MaxUint32

// namedAccount returns the account that a message or a group's entry names, or 0 if it names none.
func (c *connection) namedAccount(f fields) msg.AccountID {
	if !f.has(tagAccount) {
		return 0
	}
	if a := c.Directory.Accounts.ByName(f.name(tagAccount)); a != nil {
		return a.Account
	}
	return noAccount
}

// neededAccount falls back on the session's account, and fails the message if there is none.
func (c *connection) neededAccount(m *message) msg.AccountID {
	if id := c.namedAccount(m.fields); id != 0 {
		return id
	}
	return c.defaultAccount(m)
}

func (c *connection) defaultAccount(m *message) msg.AccountID {
	if c.account == 0 {
		m.fail(businessReject("name the Account(1), here or in the Logon: this user does not have exactly one", rejectNoAccount))
	}
	return c.account
}

// about reads the contract and the side that a request is about. The contract may be nil.
func (c *connection) about(m *message, r *request) *directory.Contract {
	r.Side = m.side()
	return c.contractOf(m, r)
}

func (c *connection) contractOf(m *message, r *request) *directory.Contract {
	symbol := m.name(tagSymbol)
	contract := c.Directory.Listed(symbol)
	if contract != nil {
		r.Contract = contract.Contract
	} else if symbol != "" {
		r.remarks = []msg.FIXRequestNoteRemark{{Symbol: msg.NameOf(symbol)}}
	}
	return contract
}

func (c *connection) requestID() msg.RequestID { return msg.RequestID(c.nextIn) }

// decline puts on the record a request that cannot become a command of its template.
func (c *connection) decline(r *request, t msg.Template, why msg.Reason) {
	*c.command.Refuse(c.party) = msg.Refuse{
		Request: c.requestID(), Account: r.Account, Contract: r.Contract, ClientID: r.ClientID, Reason: why, RefusedTemplate: t,
	}
	c.noteRequest(r)
}

// declineFor is decline where no reason of the venue's fits.
func (c *connection) declineFor(r *request, t msg.Template, text string) {
	if r.remarks == nil {
		r.remarks = make([]msg.FIXRequestNoteRemark, 1)
	}
	r.remarks[0].Text = sentence(text)
	c.decline(r, t, msg.ReasonBadMessage)
}

// unwanted objects to the first of some tags that a message has.
func unwanted(m *message, tags ...tag) string {
	for _, t := range tags {
		if m.has(t) {
			return fmt.Sprintf("tag %d is not supported; leave it out", t)
		}
	}
	return ""
}

// ticksOf counts a price in a contract's ticks, or says why it cannot.
func ticksOf(c *directory.Contract, n unit.Number) (msg.Price, msg.Reason) {
	price, off := ticket.TicksOf(c, "price", n)
	return price, reasonOf(off)
}

// lotsOf counts a size in a contract's lots, or says why it cannot.
func lotsOf(c *directory.Contract, n unit.Number) (msg.Lots, msg.Reason) {
	qty, off := ticket.LotsOf(c, "qty", n)
	return qty, reasonOf(off)
}

func reasonOf(off *ticket.StepError) msg.Reason {
	if off == nil {
		return msg.ReasonNone
	}
	return off.Reason
}
