package register

import (
	"database/sql"
	"maps"
	"math"
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// A Holder is an account with the firms that stood behind it at some time. It decides who
// sees an order or a trade, so a firm that takes an account over gets none of its past.
type Holder struct {
	Account                                msg.AccountID
	Firm, ClearingFirm, Agent, PrimeBroker msg.FirmID
}

type holderID int64

func holderOf(a *directory.Account) Holder {
	return Holder{a.Account, a.Firm, a.ClearingFirm, a.SettlementAgent, a.PrimeBroker}
}

// SeenBy reports whether a user may read the holder's orders and trades.
func (h Holder) SeenBy(u *directory.User) bool {
	return u.Sees(&directory.Account{Account: h.Account, Firm: h.Firm, ClearingFirm: h.ClearingFirm, SettlementAgent: h.Agent, PrimeBroker: h.PrimeBroker})
}

func seesAll(u *directory.User) bool { return Holder{Firm: math.MaxUint32}.SeenBy(u) }

// HasSeen reports whether a user may read any of an account's past.
func (v *View) HasSeen(u *directory.User, account msg.AccountID) (bool, error) {
	holders, err := v.holders(account, 0)
	return slices.ContainsFunc(slices.Collect(maps.Keys(holders)), func(h Holder) bool { return h.SeenBy(u) }), err
}

func (h *Holder) state(c *snap.Codec) {
	snap.Int(c, &h.Account)
	snap.Int(c, &h.Firm, &h.ClearingFirm, &h.Agent, &h.PrimeBroker)
}

// holders returns those of an account, and behind which a firm stood. Zero is any.
func (s *session) holders(account msg.AccountID, firm msg.FirmID) (map[Holder]holderID, error) {
	all := map[Holder]holderID{}
	return all, s.each(func(rows *sql.Rows) error {
		var id holderID
		var h Holder
		err := scan(rows, &id, &h.Account, &h.Firm, &h.ClearingFirm, &h.Agent, &h.PrimeBroker)
		all[h] = id
		return err
	}, "SELECT * FROM holders WHERE ?1 IN (0, account) AND ?2 IN (0, firm, clearing_firm, agent, prime_broker)", account, firm)
}

// hold returns an account's holder as of the command being taken.
func (w *writer) hold(account msg.AccountID) (Holder, holderID) {
	h := holderOf(w.step.Names.Accounts.ByID(account))
	id, known := w.holders[h]
	if !known {
		id = holderID(len(w.holders) + 1)
		w.holders[h] = id
		w.exec("INSERT INTO holders VALUES (?, ?, ?, ?, ?, ?)", id, h.Account, h.Firm, h.ClearingFirm, h.Agent, h.PrimeBroker)
	}
	return h, id
}
