package stream

import (
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestANewDaysListingsAreNotRepeatedToSessions(t *testing.T) {
	var commands msg.Commands
	*commands.DefineUser(msg.Party{}, nil, nil) = msg.DefineUser{User: reader.User, Role: msg.RoleTrader, BinaryLogin: msg.LoginOf("ANY")}
	commands.DefineFirm(msg.Party{}).Firm = 1
	r := started(t, t.TempDir())
	commands.NewDay(msg.Party{}).Date = r.Today().Date + 1
	take(r, func(e *msg.Events) {
		e.SessionOpened(reader)
		for c := range commands.Run.All() {
			e.Append(msg.Party{}, c.Message())
		}
		e.ContractListed(msg.Party{})
		e.SessionOpened(reader)
		e.ContractListed(msg.Party{})
	})
	records, err := follow(t, r.Today().Of(reader), 1).Read()
	var got []msg.Template
	for m := range records.All() {
		got = append(got, m.Template())
	}
	if want := []msg.Template{msg.FirmListedID, msg.SessionOpenedID, msg.ContractListedID}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}
