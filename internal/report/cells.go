package report

import (
	"strconv"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

func (j *job) firm(column string, id msg.FirmID) {
	if f := j.names.Firms.ByID(id); f != nil {
		j.row.Text(column, f.Name.Text())
	}
}

func (j *job) user(column string, id msg.UserID) {
	if u := j.names.Users.ByID(id); u != nil {
		j.row.Text(column, u.Name.Text())
	}
}

// account returns a definition, which is empty for a number that a refused command made up.
func (j *job) account(id msg.AccountID) *directory.Account {
	if a := j.names.Accounts.ByID(id); a != nil {
		return a
	}
	return &noAccount
}

var noAccount directory.Account

// optional names a value whose zero means that there is none.
func optional[E interface {
	~uint8
	String() string
}](value E) string {
	if value == 0 {
		return ""
	}
	return value.String()
}

func whole(n uint64) string { return strconv.FormatUint(n, 10) }
