package fix

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// maxHeartBtInt bounds, in seconds, how long a dead connection can keep its orders.
const maxHeartBtInt = 300

// serve takes a connection from its proved Logon to its end. It returns an error only if it refuses the Logon.
func (c *connection) serve(ctx context.Context, logon *message) error {
	defer context.AfterFunc(ctx, func() { c.cut(errStopping) })()
	refusal := c.vet(logon)
	leave, seated := c.seats.Take(c.party.User, refusal == nil, c.ended.Done(), func() { c.cut(errSuperseded) })
	if !seated {
		turnAway(c.conn, logon, refusal)
		return refusal
	}
	// The connection before this one may have moved the numbers meanwhile.
	if refusal = c.vet(logon); refusal != nil {
		c.refuse(logon, refusal, leave)
		return refusal
	}
	log := c.Log.With("user", c.name, "from", c.conn.RemoteAddr().String())
	log.Info("FIX session opened", "seq", logon.seq, "reset", logon.flag(tagResetSeqNumFlag))
	defer c.Gate.Roll.Enter(c.party, gate.Address(c.conn.RemoteAddr()))()
	_ = c.conn.SetDeadline(time.Time{})
	c.run(logon, leave)
	log.Info("FIX session ended", "cause", context.Cause(c.ended))
	return nil
}

// vet checks a Logon, and takes the session's terms from it.
func (c *connection) vet(logon *message) error {
	reset, account := logon.flag(tagResetSeqNumFlag), logon.name(tagAccount)
	logon.choice(tagEncryptMethod, "0")
	c.interval = time.Duration(logon.whole(tagHeartBtInt, maxHeartBtInt)) * time.Second
	c.nextIn = c.Ledger.standing(c.party.User).nextIn
	switch {
	case logon.header.text(tagTargetCompID) != venueID:
		return errors.New("TargetCompID(56) must be " + venueID)
	case c.interval == 0:
		return fmt.Errorf("HeartBtInt(108) must be from 1 to %d", maxHeartBtInt)
	case logon.faulty():
		return errors.New(describe(logon.fault))
	case reset && logon.seq != 1:
		return fmt.Errorf("a Logon with ResetSeqNumFlag(141) must have MsgSeqNum 1, not %d", logon.seq)
	case !reset && logon.seq < c.nextIn:
		return c.tooLow(logon)
	}
	if account != "" {
		a := c.Directory.Accounts.ByName(account)
		if a == nil || !c.user.Sees(a) {
			return fmt.Errorf("Account(1) %q is not one of this user's", account)
		}
		c.account = a.Account
		return nil
	}
	if a := c.Directory.OnlyAccount(c.user); a != nil {
		c.account = a.Account
	}
	return nil
}

// refuse answers a real user's bad Logon with a Logout under the session's next number.
func (c *connection) refuse(logon *message, why error, leave func()) {
	c.cut(why)
	if logon.flag(tagResetSeqNumFlag) {
		leave()
		turnAway(c.conn, logon, why)
		return
	}
	c.command.Tick(c.party)
	c.noteSession(msg.FIXStepRefusal)
	durable := c.commit()
	seq := c.Ledger.standing(c.party.User).greeting
	if leave(); durable {
		logOut(c.conn, c.name, seq, why)
	}
}

// open journals a vetted Logon with the command that is ready, and starts a sender to answer it.
func (c *connection) open(logon *message) bool {
	step := msg.FIXStepLogon
	var answer body
	answer.whole(tagEncryptMethod, 0)
	answer.whole(tagHeartBtInt, uint64(c.interval/time.Second))
	if logon.flag(tagResetSeqNumFlag) {
		step, c.nextIn, c.gapEnd = msg.FIXStepReset, 1, 0
		answer.flag(tagResetSeqNumFlag, true)
	}
	early := logon.seq > c.nextIn
	if !early {
		c.nextIn++
	}
	if c.noteSession(step); !c.commit() {
		return false
	}
	out := &sender{
		Server: c.Server, conn: c.conn, user: c.party.User, name: c.name,
		resends: make(chan span, maxResends), finish: make(chan struct{}), stopped: make(chan struct{}),
	}
	at := c.Ledger.standing(c.party.User)
	out.taken.Store(at.bytes)
	c.out, c.heardAt, c.beatAt = out, tuning.Now(), tuning.Now()
	go func() {
		defer close(out.stopped)
		if err := out.run(at, answer); err != nil {
			c.cut(err)
		}
	}()
	if early {
		c.askResend(logon.seq)
	}
	return true
}

// logOnAgain resets the numbers of a session that is running. Its orders and subscriptions stay.
func (c *connection) logOnAgain(logon *message) error {
	if !logon.flag(tagResetSeqNumFlag) {
		return errors.New("a second Logon needs ResetSeqNumFlag(141)")
	}
	if !c.commit() { // vet goes by the ledger's numbers
		return errStopping
	}
	if err := c.vet(logon); err != nil {
		return err
	}
	c.command.Tick(c.party)
	c.noteSession(msg.FIXStepLogoff)
	c.commit()
	c.stopSender()
	if c.ended.Err() == nil {
		c.command.Tick(c.party)
		c.open(logon)
	}
	return nil
}
