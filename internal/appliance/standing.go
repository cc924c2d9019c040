package appliance

import (
	"fmt"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// upheld returns what must follow the file's definition m, so that an edit to some other key does not
// undo a suspension, a revocation or a change of secret made while the venue ran. It is nil if nothing must.
// The file's own word is journaled first, since that is what the next start compares with.
func (k *memory) upheld(m msg.Message) msg.Message {
	k.mu.Lock()
	defer k.mu.Unlock()
	before, known := k.fromFile[definitionOf(m)]
	if !known {
		return nil
	}
	latest, kept := k.latest[definitionOf(m)], slices.Clone(m)
	switch m.Template() {
	case msg.DefineFirmID:
		uphold(&kept.DefineFirm().Suspended, before.DefineFirm().Suspended, latest.DefineFirm().Suspended)
	case msg.DefineAccountID:
		a, was, is := kept.DefineAccount(), before.DefineAccount(), latest.DefineAccount()
		uphold(&a.Suspended, was.Suspended, is.Suspended)
		uphold(&a.Disabled, was.Disabled, is.Disabled)
	case msg.DefineUserID:
		u, was, is := kept.DefineUser(), before.DefineUser(), latest.DefineUser()
		if is.Role == msg.RoleDisabled && u.Secret == was.Secret {
			return latest
		}
		if is.Role != msg.RoleDisabled {
			uphold(&u.Suspended, was.Suspended, is.Suspended)
			uphold(&u.Secret, was.Secret, is.Secret)
			if u.BinaryLogin == was.BinaryLogin && u.BinaryPassword == was.BinaryPassword {
				u.BinaryLogin, u.BinaryPassword = is.BinaryLogin, is.BinaryPassword
			}
		}
	}
	if kept.Same(m) {
		return nil
	}
	return kept
}

// uphold gives a field its latest value unless the file has changed it.
func uphold[T comparable](field *T, before, latest T) {
	if *field == before {
		*field = latest
	}
}

// checkCredentials refuses to give a user of the file a secret or log-in that another would still hold after the changes.
func (k *memory) checkCredentials(changes []msg.Message, known *directory.Directory) error {
	after := map[msg.UserID]*msg.DefineUser{}
	for _, u := range known.Users.All() {
		after[u.User] = &u.DefineUser
	}
	secrets, logins := map[msg.Secret]msg.Name{}, map[msg.Login]msg.Name{}
	for _, m := range changes {
		if m.Template() != msg.DefineUserID {
			continue
		}
		given, u := m.DefineUser(), m.DefineUser()
		if kept := k.upheld(m); kept != nil {
			u = kept.DefineUser()
		}
		if after[u.User] = u; u.Secret == given.Secret {
			secrets[u.Secret] = u.Name
		}
		if u.BinaryLogin == given.BinaryLogin && u.BinaryLogin != (msg.Login{}) {
			logins[u.BinaryLogin] = u.Name
		}
	}
	for _, id := range slices.Sorted(maps.Keys(after)) {
		const clash = "user %q: its %s was given to the user %q while the venue ran; choose another"
		other := after[id]
		if name, taken := secrets[other.Secret]; taken && name != other.Name && other.Role != msg.RoleDisabled {
			return fmt.Errorf(clash, name, "secret", other.Name)
		}
		if name, taken := logins[other.BinaryLogin]; taken && name != other.Name && other.Role != msg.RoleDisabled {
			return fmt.Errorf(clash, name, "binary_login", other.Name)
		}
	}
	return nil
}
