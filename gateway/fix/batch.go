package fix

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

// A batch is what a connection has yet to journal. It is journaled all or none, and
// each command goes with the number of the message that it came from, so no crash
// can count a message without its effect or take the effect without counting it.
type batch struct {
	calls         msg.Commands
	command, note msg.Commands // the next call's parts
	unkept        uint32       // messages queued for the sender that no note has counted
	noted         seqNum       // nextIn, as the last note gave it
	// named holds the order ids in calls. The ledger is behind on those until the commit.
	named map[msg.ClientID]bool
	swept bool // calls holds a mass cancel, which counts as naming every id
	dealt bool // calls holds a step in a deal
}

// say sends a message that a resend will skip, once its number is durable.
func (c *connection) say(kind msgType, b body) {
	c.out.enqueue(unkept{kind, b})
	c.unkept++
}

// wrap joins the note and the command that are ready.
func (c *connection) wrap() {
	c.calls.Call(c.party, c.note.Run.First().Message(), c.command.Run.First().Message())
	c.note.Reset()
	c.command.Reset()
}

// noteSession adds the command that is ready under a note of the session's numbers.
func (c *connection) noteSession(step msg.FIXStep) {
	*c.note.FIXSessionNote(c.party) = msg.FIXSessionNote{Time: msg.Now(), NextIn: c.nextIn, Unkept: c.unkept, Step: step}
	c.unkept, c.noted = 0, c.nextIn
	c.wrap()
}

// noteRequest adds the command that is ready as the effect of the message being handled.
func (c *connection) noteRequest(r *request) {
	r.Time, r.NextIn, c.noted = msg.Now(), c.nextIn+1, c.nextIn+1
	*c.note.FIXRequestNote(c.party, r.remarks, r.sets, r.quotes, r.crossings) = r.FIXRequestNote
	c.wrap()
}

// noteReject adds the rejection of the message being handled.
func (c *connection) noteReject(m *message) {
	note := c.note.FIXRejectNote(c.party)
	note.Time, note.NextIn, c.noted = msg.Now(), c.nextIn+1, c.nextIn+1
	note.Code, note.Business, note.Text = uint8(m.fault.RejectReason()), msg.BoolOf(m.fault.IsBusinessReject()), sentence(describe(m.fault))
	if note.MsgType = msg.FIXTypeOf("?"); m.header.word(tagMsgType, len(note.MsgType)) != "" {
		note.MsgType = msg.FIXTypeOf(m.typeName)
	}
	if t := m.fault.RefTagID(); t != nil {
		note.Tag = uint32(*t)
	}
	c.command.Tick(c.party)
	c.wrap()
}

// noteUnkept numbers what has been said so far, so that it goes out ahead of later replies.
func (c *connection) noteUnkept() {
	if c.unkept > 0 {
		c.command.Tick(c.party)
		c.noteSession(msg.FIXStepNone)
	}
}

// makeRoom commits a batch that might not hold another call.
func (c *connection) makeRoom() {
	if len(c.calls.Run) > sequencer.MaxBatchBytes/2 {
		c.commit()
	}
}

// commit makes everything handled so far durable. If it cannot, it ends the session.
func (c *connection) commit() bool {
	if c.unkept > 0 || c.noted != c.nextIn {
		c.command.Tick(c.party)
		c.noteSession(msg.FIXStepNone)
	}
	if c.calls.Count == 0 {
		return true
	}
	err := c.Venue.Do(&c.calls)
	c.calls.Reset()
	clear(c.named)
	c.swept, c.dealt = false, false
	if err != nil {
		c.cut(errStopping)
	}
	return err == nil
}

// lookUp returns the session's order with an id, after every request before this one. Its id is 0 if there is none.
func (c *connection) lookUp(id msg.ClientID, account msg.AccountID) (o order, forgot bool) {
	o, forgot = c.Ledger.lookUp(c.party.User, id, account)
	if c.named[id] || c.named[o.first] || c.swept && o.live() {
		c.commit()
		o, forgot = c.Ledger.lookUp(c.party.User, id, account)
	}
	return o, forgot
}
