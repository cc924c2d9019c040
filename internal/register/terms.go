package register

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/snap"
)

// A Confirmation is a trade with the definitions that were in force when it was made. One that never was is zero.
type Confirmation struct {
	*Trade
	Venue   msg.DefineVenue
	Listing msg.DefineContract
	Product msg.DefineProduct
	// Firms has the principal and then the counterparty.
	Firms [2]msg.DefineFirm
}

type definitionKey struct {
	template msg.Template
	id       uint32
}

// A definition is in force from the command seq until the next of its key.
type definition struct {
	seq     sequencer.Seq
	message msg.Message
}

func (w *writer) takeDefinition(m msg.Message) {
	key := definitionKey{template: m.Template()}
	switch key.template {
	case msg.DefineVenueID:
	case msg.DefineContractID:
		key.id = uint32(m.DefineContract().Contract)
	case msg.DefineProductID:
		key.id = uint32(m.DefineProduct().Product)
	case msg.DefineFirmID:
		key.id = uint32(m.DefineFirm().Firm)
	default:
		return
	}
	kept := m
	w.exec("REPLACE INTO definitions VALUES (?, ?, ?, ?)", key.template, key.id, w.step.Seq, bodyOf(kept.State))
}

// terms reads definitions, each key's once. It keeps the first error.
type terms struct {
	*session
	versions map[definitionKey][]definition
	err      error
}

// asOf returns the block of the definition that was in force before a command.
func asOf[T any](t *terms, key definitionKey, seq sequencer.Seq, block func(msg.Message) *T) (found T) {
	versions, read := t.versions[key]
	if !read && t.err == nil {
		t.err = t.bodies(func(from int64, c *snap.Codec) {
			d := definition{seq: sequencer.Seq(from)}
			if d.message.State(c); c.OK() {
				versions = append(versions, d)
			}
		}, "SELECT seq, body FROM definitions WHERE template = ? AND id = ? ORDER BY seq", key.template, key.id)
		t.versions[key] = versions
	}
	for _, d := range versions {
		if d.seq < seq {
			found = *block(d.message)
		}
	}
	return found
}

func (t *terms) confirm(trade *Trade) *Confirmation {
	c := &Confirmation{Trade: trade}
	c.Venue = asOf(t, definitionKey{msg.DefineVenueID, 0}, c.seq, msg.Message.DefineVenue)
	c.Listing = asOf(t, definitionKey{msg.DefineContractID, uint32(c.Contract)}, c.firstSeq, msg.Message.DefineContract)
	c.Product = asOf(t, definitionKey{msg.DefineProductID, uint32(c.Listing.Product)}, c.seq, msg.Message.DefineProduct)
	for i, firm := range [...]msg.FirmID{c.Principal, c.Counterparty} {
		c.Firms[i] = asOf(t, definitionKey{msg.DefineFirmID, uint32(firm)}, c.seq, msg.Message.DefineFirm)
	}
	return c
}
