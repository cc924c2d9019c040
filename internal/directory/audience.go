package directory

import "github.com/outcry/outcry/internal/msg"

// Unaddressed reports whether the venue sends an event to no session, leaving [Directory.Hears] to say who gets it.
func Unaddressed(t msg.Template) bool {
	switch t {
	case msg.DealOpenedID, msg.DealNewsID, msg.BookedID, msg.BrokenDownID, msg.RevisedID:
		return true
	}
	return false
}

// Hears reports whether a user may be sent an Unaddressed event. It is false for any other.
//
//   - DealOpened and DealNews go to the traders of the party that they are for, and to the desk or a broker who acts for it.
//   - Booked, BrokenDown and Revised go to all who see the account, and Booked also to a broker who acted for it.
func (d *Directory) Hears(u *User, m msg.Message) bool {
	switch m.Template() {
	case msg.DealOpenedID:
		e := m.DealOpened()
		return u.acted(e.ToUser) || d.tradesFor(u, e.ToFirm, e.ToAccount)
	case msg.DealNewsID:
		e := m.DealNews()
		return u.acted(e.ToUser) || d.tradesFor(u, e.ToFirm, e.ToAccount)
	case msg.BookedID:
		return u.acted(m.Booked().User) || d.sees(u, m.Booked().Account)
	case msg.BrokenDownID:
		return d.sees(u, m.BrokenDown().Account)
	case msg.RevisedID:
		return d.sees(u, m.Revised().Account)
	}
	return false
}

// acted leaves out traders, who hear of an account only for as long as it is theirs.
func (u *User) acted(who msg.UserID) bool {
	return u.Enabled() && u.User == who && (u.Role == msg.RoleDesk || u.Role == msg.RoleBroker)
}

func (d *Directory) tradesFor(u *User, firm msg.FirmID, account msg.AccountID) bool {
	return u.Enabled() && u.Role == msg.RoleTrader && u.Firm == firm && (account == 0 || d.sees(u, account))
}

func (d *Directory) sees(u *User, id msg.AccountID) bool {
	a := d.Accounts.ByID(id)
	return a != nil && u.Sees(a)
}
