package appliance_test

import (
	"crypto/sha256"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func (s *site) changeAnn(change func(*msg.DefineUser)) {
	s.operate(func(b *msg.Commands, op msg.Party) {
		u := b.DefineUser(op, nil, nil)
		*u = s.Directory.Users.ByName("ann").DefineUser
		change(u)
	})
}

func (s *site) expectAdmitted(secrets map[string]bool) {
	s.t.Helper()
	for secret, want := range secrets {
		if got := s.Directory.Authenticate([]byte(secret)) != nil; got != want {
			s.t.Errorf("%s is accepted: %v", secret, got)
		}
	}
}

var annsRate = []string{`name = "ann"`, `name = "ann", message_rate = 5`}

func TestAChangedSecretOutlastsAnEditToOtherKeys(t *testing.T) {
	s := newSite(t)
	s.changeAnn(func(u *msg.DefineUser) { u.Secret = sha256.Sum256([]byte("rotated")) })
	s.restart(annsRate...)
	s.restart(annsRate...)
	s.expect("Restart")
	s.expectAdmitted(map[string]bool{"a-secret-for-ann": false, "rotated": true})
	if rate := s.Directory.Users.ByName("ann").MessageRate; rate != 5 {
		t.Errorf("the rate is %d", rate)
	}
	s.restart("a-secret-for-ann", "fresh")
	s.expectAdmitted(map[string]bool{"fresh": true, "rotated": false})
}

func TestARevokedUserReturnsOnlyWithANewSecret(t *testing.T) {
	s := newSite(t)
	s.changeAnn(func(u *msg.DefineUser) { *u = msg.DefineUser{User: u.User, Name: u.Name, Firm: u.Firm} })
	s.restart(annsRate...)
	s.expectAdmitted(map[string]bool{"a-secret-for-ann": false})
	s.restart("a-secret-for-ann", "fresh")
	s.expectAdmitted(map[string]bool{"fresh": true})
}

func TestAnOperatorsChangesToAnAccountOutlastARestart(t *testing.T) {
	s := newSite(t)
	s.operate(func(b *msg.Commands, op msg.Party) {
		a := b.DefineAccount(op)
		*a = *s.Directory.Accounts.ByName("A")
		a.Owner, a.OwnerName, a.Controller, a.ControllerName, a.Suspended = 9, msg.NameOf("Z"), 9, msg.NameOf("Z"), msg.BoolTrue
	})
	s.restart()
	s.expect("Restart")
	s.restart(`name = "A"`, `name = "A", cti = 2`)
	s.order("ann", "A", "a", "X", 1, 1)
	s.expect("Restart", "DefineAccount", "DefineAccount", "refused a suspended")
}

func TestNamesAddedAtRunTimeAreLeftAloneAndKeepTheirNumbers(t *testing.T) {
	s := newSite(t)
	s.operate(func(b *msg.Commands, op msg.Party) {
		*b.DefineFirm(op) = msg.DefineFirm{Firm: 2, Name: msg.NameOf("G")}
		*b.DefineAccount(op) = msg.DefineAccount{
			Account: 3, Name: msg.NameOf("C"), Firm: 2, Owner: 3, OwnerName: msg.NameOf("C"), Controller: 3, ControllerName: msg.NameOf("C"), CTI: 4,
		}
		*b.DefineUser(op, nil, nil) = msg.DefineUser{
			User: 3, Name: msg.NameOf("cy"), Firm: 2, Role: msg.RoleTrader, Secret: sha256.Sum256([]byte("cy's")), BinaryLogin: msg.LoginOf("CY"),
		}
	})
	s.restart()
	s.expect("Restart")

	for key, edits := range map[string][]string{
		"secret":       {"a-secret-for-ann", "cy's"},
		"binary_login": {`name = "ann"`, `name = "ann", binary_login = "cy", binary_password = "x"`},
	} {
		s.open(edits...)
		if err := s.Resume(); err == nil || !strings.HasPrefix(err.Error(), `user "ann": its `+key+` was given to the user "cy"`) {
			t.Errorf("got %v", err)
		}
	}

	s.restart(`{name = "F"}`, `{name = "H"}, {name = "G"}, {name = "F"}`, accountB, `{name = "D", firm = "H", controller = "C"}, {name = "C", firm = "G"},`+accountB)
	c, d := s.Directory.Accounts.ByName("C"), s.Directory.Accounts.ByName("D")
	if c.Account != 3 || c.Firm != 2 || c.Owner != 3 || d.Account != 4 || d.Firm != 3 || d.Owner != 4 || d.Controller != 3 {
		t.Errorf("C is %+v\nD is %+v", c, d)
	}
	s.expectAdmitted(map[string]bool{"cy's": true})
}

func TestAChangedSecretIsNotGivenToAnotherWhileItsHoldersEntryIsEdited(t *testing.T) {
	s := newSite(t)
	s.changeAnn(func(u *msg.DefineUser) { u.Secret = sha256.Sum256([]byte("rotated")) })
	s.open(`{name = "ann"`, `{name = "di", role = "viewer", secret = "rotated"}, {name = "ann", message_rate = 5`)
	if err := s.Resume(); err == nil || !strings.HasPrefix(err.Error(), `user "di": its secret was given to the user "ann"`) {
		t.Errorf("got %v", err)
	}
}
