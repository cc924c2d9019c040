package config

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"unicode"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

// These rules hold for a participant whether the venue file defines it or an operator does later.
// No error here repeats its text, which may be a secret.

// The bounds of a participant's fields.
const (
	MaxListed      = 15_000 // accounts or agreements; it keeps a definition and its list within one message
	MaxSources     = 256
	MaxMessageRate = 1_000_000_000
	MaxCTI         = 4
	UsualCTI       = 4
)

// HashSecret returns the SHA-256 of a secret that a client could send.
func HashSecret(text string) ([sha256.Size]byte, error) {
	if text == "" || text != strings.TrimSpace(text) || strings.ContainsFunc(text, unicode.IsControl) {
		return [sha256.Size]byte{}, errors.New("must not be empty, start or end with a space, or hold control characters, since no client could send it")
	}
	return sha256.Sum256([]byte(text)), nil
}

// ParseHash reads a secret or a password that is given as its SHA-256.
func ParseHash(text string) (hash [sha256.Size]byte, _ error) {
	sum, err := hex.DecodeString(text)
	if err != nil || len(sum) != len(hash) {
		return hash, errors.New("must be the 64 hexadecimal digits that `printf %s SECRET | sha256sum` prints")
	}
	if hash = [sha256.Size]byte(sum); hash == sha256.Sum256(nil) {
		return hash, errors.New("is the hash of empty text; hash the secret again")
	}
	return hash, nil
}

// ParseLogin returns a binary log-in in upper case.
func ParseLogin(text string) (string, error) { return logInField(text, soup.UserBytes) }

// HashPassword returns the SHA-256 of a binary password in upper case.
func HashPassword(text string) ([sha256.Size]byte, error) {
	password, err := logInField(text, soup.PasswordBytes)
	return sha256.Sum256([]byte(password)), err
}

// logInField refuses spaces, which are a field's padding on the wire.
func logInField(text string, maxBytes int) (string, error) {
	if text = strings.TrimSpace(text); text == "" || len(text) > maxBytes || strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return "", fmt.Errorf("must be 1 to %d ASCII characters, without spaces", maxBytes)
	}
	return strings.ToUpper(text), nil
}

// ParseSource reads an address or a range of them.
func ParseSource(text string) (netip.Prefix, error) {
	if one, err := netip.ParseAddr(text); err == nil {
		return netip.PrefixFrom(one, one.BitLen()), nil
	}
	source, err := netip.ParsePrefix(text)
	if err != nil {
		return source, errors.New(`is not an address or a range, such as "127.0.0.1" or "10.1.0.0/16"`)
	}
	return source, nil
}

// ParseLEI returns a legal entity identifier in upper case. It does not test the check digits.
func ParseLEI(text string) (string, error) { return parseCode(text, len(msg.LEI{}), len(msg.LEI{})) }

// A UserOutline is a user's role, and which of its other fields are set.
type UserOutline struct {
	Role                                    msg.Role
	Firm, Accounts, Secret, Login, Password bool
}

// Fault returns why the fields do not fit together, with the one to look at, or a nil error.
func (u UserOutline) Fault() (field string, _ error) {
	switch {
	case !u.Firm && u.Role != msg.RoleOperator && u.Role != msg.RoleViewer && u.Role != msg.RoleDesk:
		return "role", errors.New("this role acts for a firm; add firm")
	case u.Accounts && u.Role != msg.RoleTrader:
		return "accounts", errors.New("only a trader's accounts can be narrowed; remove it")
	case !u.Secret:
		return "name", errors.New("this user has no secret; add secret or secret_sha256")
	case u.Login && !u.Password:
		return "binary_login", errors.New("add binary_password or binary_password_sha256")
	case !u.Login && u.Password:
		return "binary_password", errors.New("add binary_login")
	}
	return "", nil
}
