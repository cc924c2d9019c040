package stream

import (
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestLegsAndAlertsAreCopiedToThoseWhoAnswerForTheAccount(t *testing.T) {
	const own, agent, broker, stranger msg.FirmID = 1, 2, 3, 4
	both := []msg.Template{msg.LegFilledID, msg.PositionAlertID}
	users := []struct {
		msg.DefineUser
		binary, http []msg.Template
	}{
		{msg.DefineUser{Role: msg.RoleTrader, Firm: own}, nil, both},
		{msg.DefineUser{Role: msg.RoleDropCopy, Firm: own}, both, both},
		{msg.DefineUser{Role: msg.RoleAgent, Firm: agent}, both, both},
		{msg.DefineUser{Role: msg.RoleDropCopy, Firm: agent}, both, both},
		{msg.DefineUser{Role: msg.RolePrimeBroker, Firm: broker}, both, both},
		{msg.DefineUser{Role: msg.RolePrimeBroker, Firm: agent}, nil, nil},
		{msg.DefineUser{Role: msg.RoleClearing, Firm: agent}, nil, nil},
		{msg.DefineUser{Role: msg.RoleAgent, Firm: stranger}, nil, nil},
		{msg.DefineUser{Role: msg.RoleAgent, Firm: agent, Suspended: msg.BoolTrue}, nil, nil},
		{msg.DefineUser{Role: msg.RoleOperator, Suspended: msg.BoolTrue}, nil, nil},
	}
	var definitions msg.Commands
	*definitions.DefineAccount(msg.Party{}) = msg.DefineAccount{Account: 1, Firm: own, SettlementAgent: agent, PrimeBroker: broker}
	for i, u := range users {
		u.User, u.BinaryLogin = msg.UserID(i+1), msg.LoginOf("ANY")
		*definitions.DefineUser(msg.Party{}, nil, nil) = u.DefineUser
	}
	r := started(t, t.TempDir())
	take(r, func(e *msg.Events) {
		for c := range definitions.Run.All() {
			e.Append(msg.Party{}, c.Message())
		}
		e.LegFilled(msg.Party{User: 1, Channel: msg.ChannelFIX}).Account = 1
		e.PositionAlert(msg.Party{}).Account = 1
	})
	for i, u := range users {
		for channel, want := range map[msg.Channel][]msg.Template{msg.ChannelBinary: u.binary, msg.ChannelHTTP: u.http} {
			records, err := follow(t, r.Today().Of(msg.Party{User: msg.UserID(i + 1), Channel: channel}), 1).Read()
			var got []msg.Template
			for m := range records.All() {
				got = append(got, m.Template())
			}
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("user %d, a %v, got %v over %v (%v), want %v", i+1, u.Role, got, channel, err, want)
			}
		}
	}
}
