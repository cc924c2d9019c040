package directory

import (
	"context"
	"crypto/sha256"
	"errors"
	"net/netip"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/msg"
)

// A User is a definition with its list of accounts.
type User struct {
	msg.DefineUser
	Accounts []msg.DefineUserAccount
	Sources  []msg.DefineUserSource

	// Access ends, with one of the causes below, as soon as a log-in under this definition
	// no longer holds. Whatever stays connected as the user must end with it.
	Access context.Context
	end    context.CancelCauseFunc
}

// The causes of the end of a user's Access.
var (
	ErrRevoked   = errors.New("the user has been revoked")
	ErrSuspended = errors.New("the user has been suspended")
	ErrChanged   = errors.New("the user's secrets or rights have changed; log in again")
)

// Enabled reports whether a user is neither revoked nor suspended.
func (u *User) Enabled() bool { return u.Role != msg.RoleDisabled && u.Suspended == msg.BoolFalse }

// Trades reports whether an account is one of a trader's own. The desk acts for every account.
func (u *User) Trades(a *Account) bool {
	if u.Role == msg.RoleDesk {
		return u.Enabled()
	}
	return u.Enabled() && u.Role == msg.RoleTrader && u.Firm == a.Firm &&
		(u.Narrowed == msg.BoolFalse || slices.Contains(u.Accounts, msg.DefineUserAccount{Account: a.Account}))
}

// Sees reports whether a user may read an account's orders, fills and credit.
func (u *User) Sees(a *Account) bool {
	return u.Trades(a) || u.Enabled() && u.Role == msg.RoleOperator || u.Copies(a)
}

// Copies reports whether a user's sessions get a drop copy of an account's orders.
func (u *User) Copies(a *Account) bool {
	if !u.Enabled() || u.Firm == 0 {
		return false
	}
	switch u.Role {
	case msg.RoleClearing:
		return u.Firm == a.ClearingFirm
	case msg.RoleAgent:
		return u.Firm == a.SettlementAgent
	case msg.RolePrimeBroker:
		return u.Firm == a.PrimeBroker
	case msg.RoleDropCopy:
		return u.Firm == a.Firm || u.Firm == a.ClearingFirm || u.Firm == a.SettlementAgent || u.Firm == a.PrimeBroker
	}
	return false
}

// AllowedFrom reports whether an address is among a user's own sources.
func (u *User) AllowedFrom(from netip.Addr) bool {
	return len(u.Sources) == 0 || slices.ContainsFunc(u.Sources, func(s msg.DefineUserSource) bool { return s.Contains(from) })
}

// ousts returns why a log-in under the old definition does not hold under this one, or nil.
func (u *User) ousts(old *User) error {
	switch {
	case u.Role == msg.RoleDisabled:
		return ErrRevoked
	case u.Suspended != msg.BoolFalse:
		return ErrSuspended
	case !old.Enabled(), u.Secret != old.Secret, u.BinaryLogin != old.BinaryLogin, u.BinaryPassword != old.BinaryPassword,
		u.Role != old.Role, u.Firm != old.Firm, u.Narrowed != old.Narrowed,
		!slices.Equal(u.Accounts, old.Accounts), !slices.Equal(u.Sources, old.Sources):
		return ErrChanged
	}
	return nil
}

func (d *Directory) learnUser(m msg.Message) {
	u := &User{DefineUser: *m.DefineUser(), Accounts: slices.Clone(m.DefineUserAccounts()), Sources: slices.Clone(m.DefineUserSources())}
	u.Access, u.end = context.WithCancelCause(context.Background())
	if old := d.Users.ByID(u.User); old != nil {
		if why := u.ousts(old); why != nil {
			defer old.end(why) // last, so that a client which logs in again meets the new definition
		} else {
			u.Access, u.end = old.Access, old.end
		}
	}
	d.Users.put(u.User, u.Name.String(), u)
	d.bySecret.Store(u.Secret, u.User)
	d.byLogin.Store(u.BinaryLogin, u.User)
}

// Authenticate returns the enabled user who holds a secret, or nil. Only digests
// are compared, so the time taken says nothing about any secret.
func (d *Directory) Authenticate(secret []byte) *User {
	digest := msg.Secret(sha256.Sum256(secret))
	if id, ok := d.bySecret.Load(digest); ok {
		if u := d.Users.ByID(id.(msg.UserID)); u.Secret == digest && u.Enabled() {
			return u
		}
	}
	return nil
}

// LogIn returns the enabled user with a SoupBinTCP user name and password, in any letter case, or nil.
func (d *Directory) LogIn(name, password string) *User {
	if name == "" || len(name) > len(msg.Login{}) {
		return nil
	}
	login, digest := msg.LoginOf(strings.ToUpper(name)), msg.Secret(sha256.Sum256([]byte(strings.ToUpper(password))))
	if id, ok := d.byLogin.Load(login); ok {
		if u := d.Users.ByID(id.(msg.UserID)); u.BinaryLogin == login && u.BinaryPassword == digest && u.Enabled() {
			return u
		}
	}
	return nil
}
