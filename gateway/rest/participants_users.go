package rest

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// The venue file's limits on a user.
const (
	maxListedAccounts = 15_000
	maxSources        = 256
	maxMessageRate    = 1_000_000_000
	maxPasswordBytes  = 10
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
		Name: u.Name.String(), Role: u.Role, Firm: firmName(d, u.Firm), BinaryLogin: u.BinaryLogin.String(), MessageRate: u.MessageRate,
		CancelOnDisconnect: u.KeepsOrders == msg.BoolFalse, GoodTill: u.DayOrdersOnly == msg.BoolFalse,
		Suspended: u.Suspended != msg.BoolFalse, Revoked: u.Role == msg.RoleDisabled,
	}
	for _, listed := range u.Accounts {
		shown.Accounts = append(shown.Accounts, d.Accounts.ByID(listed.Account).Name.String())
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
			msg.RoleTrader, msg.RoleOperator, msg.RoleClearing, msg.RoleAgent, msg.RolePrimeBroker, msg.RoleDropCopy, msg.RoleViewer))},
		{"firm", firmInto(&u.Firm, d)},
		{"accounts", listInto(&u.Accounts, maxListedAccounts, func(value any) (msg.DefineUserAccount, error) { return parseListedAccount(d, value) })},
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
		{"sources", listInto(&u.Sources, maxSources, parseSource)},
		{"message_rate", wholeInto(&u.MessageRate, 0, maxMessageRate)},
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
	if one, err := netip.ParseAddr(wordOf(value)); err == nil {
		return msg.SourceOf(netip.PrefixFrom(one, one.BitLen())), nil
	}
	source, err := netip.ParsePrefix(wordOf(value))
	if err != nil {
		return msg.DefineUserSource{}, fmt.Errorf(`lists %s, which is not an address or a range such as "10.1.0.0/16"`, textfile.Quote(wordOf(value)))
	}
	return msg.SourceOf(source), nil
}

// The errors of parseSecret, parseHash and parsePassword never repeat the value.

func parseSecret(value any) (msg.Secret, error) {
	text, _ := value.(string)
	if text == "" || text != strings.TrimSpace(text) || strings.ContainsFunc(text, unicode.IsControl) {
		return msg.Secret{}, errors.New("must be text that is not empty, with no space at either end and no control characters")
	}
	return sha256.Sum256([]byte(text)), nil
}

func parseHash(value any) (msg.Secret, error) {
	sum, err := hex.DecodeString(wordOf(value))
	switch {
	case err != nil || len(sum) != sha256.Size:
		return msg.Secret{}, errors.New("must be the 64 hexadecimal digits of a SHA-256")
	case msg.Secret(sum) == sha256.Sum256(nil):
		return msg.Secret{}, errors.New("is the hash of empty text; hash the secret again")
	}
	return msg.Secret(sum), nil
}

func parsePassword(value any) (msg.Secret, error) {
	text, err := parseLoginField(value, maxPasswordBytes)
	return sha256.Sum256([]byte(text)), err
}

func parseLogin(value any) (msg.Login, error) {
	text, err := parseLoginField(value, len(msg.Login{}))
	return msg.LoginOf(text), err
}

func parseLoginField(value any, maxBytes int) (string, error) {
	text, _ := value.(string)
	if text = strings.TrimSpace(text); text == "" || len(text) > maxBytes || strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return "", fmt.Errorf("must be text of 1 to %d ASCII characters, without spaces", maxBytes)
	}
	return strings.ToUpper(text), nil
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
	switch {
	case u.Role == msg.RoleDisabled:
		return malformed("role is needed")
	case u.Firm == 0 && u.Role != msg.RoleOperator && u.Role != msg.RoleViewer:
		return malformed("the role %v acts for a firm, so firm is needed", u.Role)
	case len(u.Accounts) > 0 && u.Role != msg.RoleTrader:
		return malformed("only a trader's accounts can be narrowed; set accounts to null")
	case u.Secret == msg.Secret{}:
		return malformed("secret or secret_sha256 is needed")
	case hasLogin && u.BinaryPassword == msg.Secret{}:
		return malformed("binary_login needs binary_password or binary_password_sha256")
	case !hasLogin && u.BinaryPassword != msg.Secret{}:
		return malformed("a binary password needs binary_login")
	}
	for _, listed := range u.Accounts {
		if a := d.Accounts.ByID(listed.Account); a.Firm != u.Firm {
			return malformed("the account %q belongs to %q; list only accounts of the user's firm, %q", a.Name, firmName(d, a.Firm), firmName(d, u.Firm))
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
