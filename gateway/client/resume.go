package client

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

// wanted returns the place to ask for. It is one message early where that can be
// checked: a venue that lost its tail may since have given the same numbers to other messages.
func (c *connection) wanted() soup.Place {
	if c.leaving {
		return soup.Place{Next: 1}
	}
	place := soup.Place{Session: c.at.Session, Next: soup.Seq(c.at.Next)}
	if c.overlap = c.at.Check != 0 && c.at.Next > 1; c.overlap {
		place.Next--
	}
	return place
}

// start squares the place that the venue gave with what has been read.
func (c *connection) start(wanted, given soup.Place) error {
	from, leaving, finished := c.at, c.leaving, c.finished
	c.leaving, c.finished = false, false
	switch {
	case given.Next == 0 || wanted.Next != 0 && given.Next > wanted.Next:
		return fmt.Errorf("%w: asked for message %d, it starts at %d", errProtocol, wanted.Next, given.Next)
	case leaving && given.Session == from.Session:
		return errors.New("the venue is still in the session that it had ended or refused")
	case leaving:
		c.at, c.gathered = Position{Session: given.Session, Next: 1}, newListing()
		if given.Session < from.Session {
			c.notify(&Rewound{From: from})
		} else if !finished {
			c.notify(&Skipped{From: from})
		}
		return nil
	case wanted.Next == 0:
		c.at.Next = uint64(given.Next)
	}
	c.at.Session = given.Session
	if !c.dialled() && c.client.position.Session == "" {
		c.client.position = c.at // Dial has not returned, so nobody else can be using it
	}
	if wanted.Next != 0 && given.Next != wanted.Next {
		return c.rewind()
	}
	return nil
}

// rewind starts the day again, since there is no telling where the two histories part.
func (c *connection) rewind() error {
	from := c.at
	c.at, c.gathered = Position{Session: from.Session, Next: 1}, newListing()
	c.notify(&Rewound{From: from})
	return errAgain
}

// checkOf covers a message's first two fields, mostly its time and a number. No later schema changes those.
func checkOf(m msg.Message) uint32 {
	return crc32.Update(uint32(m.Template()), crc32.IEEETable, m[msg.HeaderBytes:min(len(m), msg.HeaderBytes+16)]) | 1
}

// receive takes a sequenced message. It asks less than Validate does, since a later schema only adds.
func (c *connection) receive(m msg.Message) error {
	if len(m) < msg.HeaderBytes || binary.LittleEndian.Uint16(m[4:]) != msg.SchemaID ||
		len(m) < msg.HeaderBytes+int(binary.LittleEndian.Uint16(m)) || !groupFits(m) {
		return fmt.Errorf("%w: message %d of session %s is cut short or of another schema", errProtocol, c.at.Next, c.at.Session)
	}
	if c.overlap {
		if c.overlap = false; checkOf(m) != c.at.Check {
			return c.rewind()
		}
		return nil
	}
	c.at.Next, c.at.Check = c.at.Next+1, checkOf(m)
	switch m.Template() {
	case msg.ContractListedID:
		c.list(contractOf(m.ContractListed()))
	case msg.AccountListedID:
		c.gathered.addAccount(m.AccountListed())
	case msg.FirmListedID:
		c.listFirm(m.FirmListed())
	case msg.SessionOpenedID:
		c.complete, c.gathered = c.gathered, newListing()
		c.opened, c.taken = true, m.SessionOpened().LastRequest
	default:
		if request := m.Answers(); request != nil && *request != 0 {
			c.client.requests.settle(*request)
		}
		c.client.inbox.put(m, nil, c.at)
	}
	return nil
}

// list takes a contract, which before the first heartbeat may be part of a log-in's answer.
func (c *connection) list(contract Contract) {
	if !c.live {
		c.gathered.addContract(contract)
	} else if known := c.client.listing.Load(); !known.has(contract) {
		c.client.listing.Store(known.with(contract))
		c.notify(&Listed{contract})
	}
}

func (c *connection) listFirm(m *msg.FirmListed) {
	firm := Firm{ID: m.Firm, Name: m.Name.String(), Askable: m.Askable != msg.BoolFalse}
	if c.live {
		c.client.listing.Store(c.client.listing.Load().withFirms(firm))
	} else {
		c.gathered.firms = append(c.gathered.firms, firm)
	}
}

// goLive acts on the first heartbeat. A replay may hold the answers to earlier
// log-ins, but the last one before that heartbeat is this connection's.
func (c *connection) goLive() {
	c.live = true
	c.client.listing.Store(c.complete.with(c.gathered.contracts...).withFirms(c.gathered.firms...))
	c.client.requests.settle(c.taken)
	c.client.requests.setLive(true)
	c.notify(&Connected{Address: c.address, Session: c.at.Session, LastRequest: c.taken})
	if !c.dialled() {
		close(c.ready)
	}
}
