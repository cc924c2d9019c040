package config

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/outcry/outcry/internal/msg"
)

// A User is one entry of [[users]].
type User struct {
	Name     string
	Role     msg.Role
	Firm     string   // may be "" for an operator, a viewer or the desk
	Accounts []string // a trader's; nil is every account of the firm

	SecretSHA256 [32]byte

	BinaryLogin          string   // in upper case; "" if the user has none
	BinaryPasswordSHA256 [32]byte // of the password in upper case

	Suspended          bool
	GoodTill           bool // may enter gtc and gtd orders
	CancelOnDisconnect bool
	MessageRate        uint32         // 0 takes that of [sessions]
	Sources            []netip.Prefix // nil is anywhere that [sessions] allows
}

func (u *User) keys(d *decoder) []key {
	return []key{
		required("name", d.define(userKind, &u.Name)),
		required("role", choice(&u.Role, roleNames)),
		optional("firm", d.refer(firmKind, &u.Firm)),
		optional("accounts", d.nameList(accountKind, &u.Accounts, `list one or more, such as ["A1", "A2"], or leave it out for all of the firm's`)),
		optional("secret", d.secret(&u.SecretSHA256)),
		optional("secret_sha256", digest(&u.SecretSHA256)),
		optional("binary_login", d.binaryLogin(&u.BinaryLogin)),
		optional("binary_password", binaryPassword(&u.BinaryPasswordSHA256)),
		optional("binary_password_sha256", digest(&u.BinaryPasswordSHA256)),
		optional("cancel_on_disconnect", boolean(&u.CancelOnDisconnect)),
		optional("suspended", boolean(&u.Suspended)),
		optional("good_till", boolean(&u.GoodTill)),
		optional("message_rate", messageRate(&u.MessageRate)),
		optional("sources", list(&u.Sources, source)),
	}
}

func (d *decoder) readUser(t *value) error {
	u := User{GoodTill: true, CancelOnDisconnect: true}
	if err := readTable(t, u.keys(d)); err != nil {
		return err
	}
	if err := u.check(d, t); err != nil {
		return err
	}
	d.file.Users = append(d.file.Users, u)
	return nil
}

func (u *User) check(d *decoder, t *value) error {
	secret, err := plainOrHashed(t, "secret")
	if err != nil {
		return err
	}
	password, err := plainOrHashed(t, "binary_password")
	if err != nil {
		return err
	}
	if field, err := (UserOutline{u.Role, u.Firm != "", u.Accounts != nil, secret != nil, u.BinaryLogin != "", password != nil}).Fault(); err != nil {
		return cmp.Or(t.member(field), password).refuse(err) // only a password may be under another key
	}
	// Over HTTP the secret alone says who is calling.
	if err := d.claim(identity{secretKind, string(u.SecretSHA256[:])}, secret); err != nil {
		return secret.refuse(err)
	}
	return nil
}

// plainOrHashed returns whichever of a key and its hashed form is given, or nil.
func plainOrHashed(t *value, key string) (*value, error) {
	plain, hashed := t.member(key), t.member(key+"_sha256")
	switch {
	case plain == nil:
		return hashed, nil
	case hashed == nil:
		return plain, nil
	}
	return nil, hashed.refuse(fmt.Errorf("%s is also given, on line %d; keep one", key, plain.line))
}

func (d *decoder) checkTradersAccounts(root *value) error {
	firms := make(map[string]string, len(d.file.Accounts))
	for _, a := range d.file.Accounts {
		firms[a.Name] = a.Firm
	}
	for i, u := range d.file.Users {
		for j, account := range u.Accounts {
			if firms[account] != u.Firm {
				v := root.member("users").children[i].member("accounts").children[j]
				return v.refuse(fmt.Errorf("it belongs to %q; list only accounts of the user's firm, %q", firms[account], u.Firm))
			}
		}
	}
	return nil
}

func (d *decoder) secret(dst *[32]byte) reader {
	return func(v *value) (err error) {
		if v.secret = true; v.kind != unstable.String {
			return errNotText
		}
		if *dst, err = HashSecret(v.text); err == nil && d.legacy && strings.ContainsFunc(v.text, func(r rune) bool { return r > unicode.MaxASCII }) {
			return errors.New("is not ASCII and the file is not UTF-8, so its letters would be a guess; save the file as UTF-8")
		}
		return err
	}
}

func digest(dst *[32]byte) reader {
	return func(v *value) (err error) {
		v.secret = true // it may be the secret itself, under the wrong key
		*dst, err = ParseHash(v.word())
		return err
	}
}

func (d *decoder) binaryLogin(dst *string) reader {
	return func(v *value) (err error) {
		if v.kind != unstable.String {
			return errNotText
		}
		if *dst, err = ParseLogin(v.text); err != nil {
			return err
		}
		return d.claim(identity{loginKind, *dst}, v)
	}
}

func binaryPassword(dst *[32]byte) reader {
	return func(v *value) (err error) {
		if v.secret = true; v.kind != unstable.String {
			return errNotText
		}
		*dst, err = HashPassword(v.text)
		return err
	}
}
