package rest

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// hashedSuffix ends the name of a field that gives the SHA-256 of another.
const hashedSuffix = "_sha256"

type userJSON struct {
	Name               string         `json:"name"`
	Role               msg.Role       `json:"role,omitzero"`
	Firm               string         `json:"firm,omitempty"`
	Accounts           []string       `json:"accounts,omitempty"`
	BinaryLogin        string         `json:"binary_login,omitempty"`
	Sources            []netip.Prefix `json:"sources,omitempty"`
	MessageRate        uint32         `json:"message_rate,omitzero"`
	CancelOnDisconnect bool           `json:"cancel_on_disconnect"`
	GoodTill           bool           `json:"good_till"`
	Suspended          bool           `json:"suspended"`
	Revoked            bool           `json:"revoked"`
}

var userRoster = &roster[msg.UserID, directory.User, userJSON]{
	noun:  "user",
	table: func(d *directory.Directory) *directory.Table[msg.UserID, directory.User] { return &d.Users },
	show:  showUser,
	fresh: func(id msg.UserID, name msg.Name) directory.User {
		return directory.User{DefineUser: msg.DefineUser{User: id, Name: name}}
	},
	number:  func(u *directory.User) msg.UserID { return u.User },
	setters: userSetters,
	define:  defineUser,
	revoke: func(u *directory.User) {
		*u = directory.User{DefineUser: msg.DefineUser{User: u.User, Firm: u.Firm, Name: u.Name, Role: msg.RoleDisabled}}
	},
	revoked: func(u *directory.User) bool { return u.Role == msg.RoleDisabled },
}

func showUser(d *directory.Directory, u *directory.User) userJSON {
	shown := userJSON{
		Name: u.Name.String(), Role: u.Role, Firm: d.FirmName(u.Firm), BinaryLogin: u.BinaryLogin.String(), MessageRate: u.MessageRate,
		CancelOnDisconnect: u.KeepsOrders == msg.BoolFalse, GoodTill: u.DayOrdersOnly == msg.BoolFalse,
		Suspended: u.Suspended != msg.BoolFalse, Revoked: u.Role == msg.RoleDisabled,
	}
	for _, listed := range u.Accounts {
		shown.Accounts = append(shown.Accounts, d.AccountName(listed.Account))
	}
	for _, s := range u.Sources {
		source := netip.PrefixFrom(netip.AddrFrom16(s.Address), int(s.Bits))
		if v4 := netip.PrefixFrom(source.Addr().Unmap(), source.Bits()-96); v4.IsValid() && v4.Addr().Is4() {
			source = v4
		}
		shown.Sources = append(shown.Sources, source)
	}
	return shown
}

func userSetters(d *directory.Directory, u *directory.User) []setter {
	return []setter{
		{"role", required(choiceInto(&u.Role, msg.RoleDisabled,
			msg.RoleTrader, msg.RoleDesk, msg.RoleBroker, msg.RoleOperator, msg.RoleClearing, msg.RoleAgent, msg.RolePrimeBroker, msg.RoleDropCopy, msg.RoleViewer))},
		{"firm", firmInto(&u.Firm, d)},
		{"accounts", listInto(&u.Accounts, config.MaxListed, func(value any) (msg.DefineUserAccount, error) { return parseListedAccount(d, value) })},
		{"secret", orDefault(&u.Secret, msg.Secret{}, parseSecret)},
		{"secret" + hashedSuffix, orDefault(&u.Secret, msg.Secret{}, parseHash)},
		{"binary_login", func(value any) error {
			if value == nil {
				u.BinaryPassword = msg.Secret{}
			}
			return orDefault(&u.BinaryLogin, msg.Login{}, parseLogin)(value)
		}},
		{"binary_password", orDefault(&u.BinaryPassword, msg.Secret{}, parsePassword)},
		{"binary_password" + hashedSuffix, orDefault(&u.BinaryPassword, msg.Secret{}, parseHash)},
		{"sources", listInto(&u.Sources, config.MaxSources, parseSource)},
		{"message_rate", wholeInto(&u.MessageRate, 0, config.MaxMessageRate)},
		{"cancel_on_disconnect", flagInto(&u.KeepsOrders, true)},
		{"good_till", flagInto(&u.DayOrdersOnly, true)},
		{"suspended", flagInto(&u.Suspended, false)},
	}
}

func parseListedAccount(d *directory.Directory, value any) (msg.DefineUserAccount, error) {
	name, err := parseName(value)
	if err != nil {
		return msg.DefineUserAccount{}, err
	}
	if a := d.Accounts.ByName(name.String()); a != nil {
		return msg.DefineUserAccount{Account: a.Account}, nil
	}
	return msg.DefineUserAccount{}, unknownName{"account", name.String()}
}

func parseSource(value any) (msg.DefineUserSource, error) {
	source, err := config.ParseSource(wordOf(value))
	if err != nil {
		return msg.DefineUserSource{}, fmt.Errorf("lists %s, which %w", textfile.Quote(wordOf(value)), err)
	}
	return msg.SourceOf(source), nil
}

// fromText reads a value that must be a string by one of the venue file's rules.
func fromText[T any](value any, parse func(string) (T, error)) (parsed T, _ error) {
	text, ok := value.(string)
	if !ok {
		return parsed, errNotText
	}
	return parse(text)
}

func parseSecret(value any) (msg.Secret, error)   { return fromText(value, config.HashSecret) }
func parseHash(value any) (msg.Secret, error)     { return config.ParseHash(wordOf(value)) }
func parsePassword(value any) (msg.Secret, error) { return fromText(value, config.HashPassword) }

func parseLogin(value any) (msg.Login, error) {
	text, err := fromText(value, config.ParseLogin)
	return msg.LoginOf(text), err
}

func defineUser(d *directory.Directory, r *request, u *directory.User, b *msg.Commands) *problem {
	if !r.IsDelete() {
		if p := checkUser(d, u); p != nil {
			return p
		}
	}
	if p := keepAnOperator(d, u, gate.Address(r.RemoteAddr())); p != nil {
		return p
	}
	u.Narrowed = msg.BoolOf(len(u.Accounts) > 0)
	*b.DefineUser(r.party(), u.Accounts, u.Sources) = u.DefineUser
	return nil
}

func checkUser(d *directory.Directory, u *directory.User) *problem {
	hasLogin := u.BinaryLogin != msg.Login{}
	if u.Role == msg.RoleDisabled {
		return malformed("role is needed")
	}
	outline := config.UserOutline{
		Role: u.Role, Firm: u.Firm != 0, Accounts: len(u.Accounts) > 0,
		Secret: u.Secret != msg.Secret{}, Login: hasLogin, Password: u.BinaryPassword != msg.Secret{},
	}
	if field, err := outline.Fault(); err != nil {
		return malformed("%s: %v", field, err)
	}
	for _, listed := range u.Accounts {
		if a := d.Accounts.ByID(listed.Account); a.Firm != u.Firm {
			return malformed("the account %q belongs to %q; list only accounts of the user's firm, %q", a.Name, d.FirmName(a.Firm), d.FirmName(u.Firm))
		}
	}
	for _, other := range d.Users.All() {
		switch {
		case other.User == u.User:
		case other.Secret == u.Secret: // over HTTP the secret alone says who is calling
			return conflict("secret_taken", "another user has this secret; make a new one")
		case hasLogin && other.BinaryLogin == u.BinaryLogin:
			return conflict("login_taken", "the user %q has the binary_login %q; choose another", other.Name, u.BinaryLogin)
		}
	}
	return nil
}

// keepAnOperator refuses a definition that would leave nobody able to undo it.
func keepAnOperator(d *directory.Directory, u *directory.User, caller netip.Addr) *problem {
	operates := func(u *directory.User) bool { return u.Enabled() && u.Role == msg.RoleOperator }
	switch {
	case slices.ContainsFunc(d.Users.All(), func(other *directory.User) bool { return other.User != u.User && operates(other) }):
	case !operates(u):
		return conflict("last_operator", "%q is the last operator; add another first", u.Name)
	case !u.AllowedFrom(caller):
		return conflict("last_operator", "%q is the last operator, so its sources must include this request's address, %v", u.Name, caller)
	}
	return nil
}
