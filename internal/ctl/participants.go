package ctl

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/soup"
)

// A Participant is a firm, an account or a user.
type Participant struct {
	Kind string // "firm", "account" or "user"
	Name string
}

func rosterPath(kind string) string { return "/v1/participants/" + kind + "s" }

func (who Participant) path() string { return rosterPath(who.Kind) + "/" + url.PathEscape(who.Name) }

// Fields are those of a participant to set, under the gateway's names. Each is text, a list, or nil for its default.
type Fields map[string]any

var (
	listFields   = []string{"accounts", "sources", "agreements"}
	secretFields = []string{"secret", "binary_password"}
)

// ParseFields reads words of the form FIELD=VALUE, in which a list repeats its field, and the names of fields to unset.
func ParseFields(words, unset []string) (Fields, error) {
	fields := Fields{}
	for _, word := range words {
		field, value, _ := strings.Cut(word, "=")
		list, _ := fields[field].([]string)
		switch _, repeated := fields[field]; {
		case slices.Contains(secretFields, field):
			return nil, fmt.Errorf("others on this machine could see a %s given here; let ctl make one, or give %[1]s_sha256", field)
		case value == "":
			return nil, fmt.Errorf("%q has no value; write FIELD=VALUE, or --unset FIELD for its default", word)
		case slices.Contains(listFields, field):
			fields[field] = append(list, value)
		case repeated:
			return nil, fmt.Errorf("%s is given twice", field)
		default:
			fields[field] = value
		}
	}
	for _, field := range unset {
		if fields[field] != nil {
			return nil, fmt.Errorf("%s is both given and unset", field)
		}
		fields[field] = nil
	}
	return fields, nil
}

// madeSecrets are those that ctl has made, by field.
type madeSecrets map[string]string

func (m madeSecrets) draw(p *page) {
	for _, field := range secretFields {
		if m[field] != "" {
			p.row(field, m[field])
		}
	}
}

// makeSecrets puts the hashes of new secrets into fields that have none. It prints the
// secrets before anything is sent, so that none can take effect and be lost with the answer.
func (c *Client) makeSecrets(fields Fields, secret, password bool) error {
	made := madeSecrets{}
	if secret && fields["secret_sha256"] == nil {
		made["secret"] = rand.Text()
	}
	if password && fields["binary_password_sha256"] == nil {
		made["binary_password"] = rand.Text()[:soup.PasswordBytes] // in upper case, as it is hashed
	}
	if len(made) == 0 {
		return nil
	}
	for field, text := range made {
		sum := sha256.Sum256([]byte(text))
		fields[field+"_sha256"] = hex.EncodeToString(sum[:])
	}
	body, _ := json.Marshal(made) // text always encodes
	return c.present(body, made)
}

// An effect is the answer to a write, which says only what it cancelled.
type effect struct {
	cancelled
	done string
}

func (e *effect) draw(p *page) { p.row(fmt.Sprintf("%s; %v", e.done, e.cancelled)) }

func (who Participant) is(done string) *effect {
	return &effect{done: fmt.Sprintf("%s %s is %s", who.Kind, who.Name, done)}
}

// Add defines a participant. A user gets a new secret, and a password with its binary login.
func (c *Client) Add(ctx context.Context, who Participant, fields Fields) error {
	if _, given := fields["name"]; given {
		return errors.New("the name comes before the fields; leave out name=")
	}
	if err := c.makeSecrets(fields, who.Kind == "user", who.Kind == "user" && fields["binary_login"] != nil); err != nil {
		return err
	}
	fields["name"] = who.Name
	return c.show(ctx, withBody(http.MethodPost, rosterPath(who.Kind), fields), who.is("added"))
}

// Change sets some of a participant's fields. A binary login comes with a new password.
func (c *Client) Change(ctx context.Context, who Participant, fields Fields) error {
	if err := c.makeSecrets(fields, false, who.Kind == "user" && fields["binary_login"] != nil); err != nil {
		return err
	}
	return c.show(ctx, withBody(http.MethodPatch, who.path(), fields), who.is("changed"))
}

// NewSecret replaces a user's secret, or else its binary password.
func (c *Client) NewSecret(ctx context.Context, user string, binary bool) error {
	fields := Fields{}
	if err := c.makeSecrets(fields, !binary, binary); err != nil {
		return err
	}
	return c.Change(ctx, Participant{"user", user}, fields)
}

// Suspend suspends a participant.
func (c *Client) Suspend(ctx context.Context, who Participant) error {
	return c.show(ctx, withBody(http.MethodPatch, who.path(), Terms{"suspended": "true"}), who.is("suspended"))
}

// Reinstate ends a suspension.
func (c *Client) Reinstate(ctx context.Context, who Participant) error {
	return c.show(ctx, withBody(http.MethodPatch, who.path(), Terms{"suspended": "false"}), who.is("reinstated"))
}

// Revoke disables an account or a user.
func (c *Client) Revoke(ctx context.Context, who Participant) error {
	return c.show(ctx, &call{method: http.MethodDelete, path: who.path()}, who.is("revoked"))
}

// A record is a participant's fields, as the venue lists them.
type record map[string]json.RawMessage

func (r record) text(field string) string {
	var one string
	var several []string
	switch {
	case json.Unmarshal(r[field], &one) == nil:
		return one
	case json.Unmarshal(r[field], &several) == nil:
		return strings.Join(several, ", ")
	}
	return string(r[field])
}

func (r *record) draw(p *page) {
	p.row("name", r.text("name"))
	for _, field := range slices.Sorted(maps.Keys(*r)) {
		if field != "name" {
			p.row(field, r.text(field))
		}
	}
}

// Show prints all of a participant's fields.
func (c *Client) Show(ctx context.Context, who Participant) error {
	return c.show(ctx, get(who.path()), new(record))
}

// rosters has one entry: the records of a kind, under its plural.
type rosters map[string][]record

var rosterColumns = map[string][]string{
	"firms":    {"name", "group", "eligible", "venue_agreement"},
	"accounts": {"name", "firm", "owner", "controller", "clearing_firm", "settlement_agent", "prime_broker"},
	"users":    {"name", "role", "firm", "binary_login", "accounts"},
}

func (all *rosters) draw(p *page) {
	for kind, records := range *all {
		columns := rosterColumns[kind]
		p.row(strings.Fields(strings.ToUpper(strings.Join(columns, " ")) + " STATUS")...)
		for _, r := range records {
			var cells []string
			for _, field := range columns {
				cells = append(cells, r.text(field))
			}
			p.row(append(cells, r.status())...)
		}
	}
}

func (r record) status() string {
	for _, flag := range []string{"revoked", "suspended"} {
		if r.text(flag) == "true" {
			return flag
		}
	}
	return "active"
}

// List prints every participant of a kind.
func (c *Client) List(ctx context.Context, kind string) error {
	return c.show(ctx, get(rosterPath(kind)), new(rosters))
}
