package directory

import (
	"context"
	"crypto/sha256"
	"errors"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func ann() User {
	return User{DefineUser: msg.DefineUser{
		User: 1, Firm: 1, Name: msg.NameOf("ann"), Role: msg.RoleTrader,
		Secret: sha256.Sum256([]byte("secret")), BinaryLogin: msg.LoginOf("ANN"), BinaryPassword: sha256.Sum256([]byte("PASSWORD")),
	}}
}

func define(d *Directory, u User) *User {
	var b msg.Commands
	*b.DefineUser(msg.Party{}, u.Accounts, u.Sources) = u.DefineUser
	d.Learn(b.Run.First().Message())
	return d.Users.ByID(u.User)
}

func TestAccessEndsOnlyWithWhatALogInRestsOn(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*User)
		want   error
	}{
		"nothing":   {func(*User) {}, nil},
		"settings":  {func(u *User) { u.MessageRate, u.KeepsOrders, u.DayOrdersOnly = 5, msg.BoolTrue, msg.BoolTrue }, nil},
		"revoked":   {func(u *User) { u.Role = msg.RoleDisabled }, ErrRevoked},
		"suspended": {func(u *User) { u.Suspended = msg.BoolTrue }, ErrSuspended},
		"login":     {func(u *User) { u.BinaryLogin = msg.LoginOf("ANNA") }, ErrChanged},
		"accounts":  {func(u *User) { u.Accounts = []msg.DefineUserAccount{{Account: 1}} }, ErrChanged},
		"sources":   {func(u *User) { u.Sources = []msg.DefineUserSource{{Bits: 8}} }, ErrChanged},
	} {
		var d Directory
		first, next := define(&d, ann()), ann()
		c.change(&next)
		if define(&d, next); !errors.Is(context.Cause(first.Access), c.want) {
			t.Errorf("%s: access ended with %v, want %v", name, context.Cause(first.Access), c.want)
		}
		next.Role = msg.RoleDisabled
		if define(&d, next); first.Access.Err() == nil {
			t.Errorf("%s: the first log-in outlives a later revocation", name)
		}
	}
}

func TestASuspendedUserComesBackWithItsSecrets(t *testing.T) {
	var d Directory
	for _, suspended := range []bool{false, true, false} {
		next := ann()
		next.Suspended = msg.BoolOf(suspended)
		u, account := define(&d, next), &Account{Firm: 1}
		got := [...]bool{d.Authenticate([]byte("secret")) == u, d.LogIn("ann", "password") == u, u.Trades(account), u.Sees(account)}
		if want := !suspended; got != [...]bool{want, want, want, want} || want && u.Access.Err() != nil {
			t.Errorf("suspended %v: secret, log-in, trades and sees are %v, and access %v", suspended, got, u.Access.Err())
		}
	}
}
