package binary

import (
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// translate appends a client's message as a command. An error means that the
// client does not speak the protocol, and ends the session.
func translate(b *msg.Commands, from msg.Party, m msg.Message) error {
	if err := m.Validate(); err != nil {
		return err
	}
	t := m.Template()
	if !t.Numbered() || t == msg.RefuseID {
		return fmt.Errorf("a client may not send %v", t)
	}
	if m.Request() == 0 {
		return errors.New("request numbers start at 1")
	}
	// An id that is not text must not reach the reports and other people's screens.
	var id *msg.ClientID
	var account msg.AccountID
	switch t {
	case msg.NewOrderID:
		id, account = &m.NewOrder().ClientID, m.NewOrder().Account
	case msg.CancelOrderID:
		id, account = &m.CancelOrder().ClientID, m.CancelOrder().Account
	case msg.ChangeOrderID:
		id, account = &m.ChangeOrder().ClientID, m.ChangeOrder().Account
	}
	if id != nil && !id.Valid() {
		*b.Refuse(from) = msg.Refuse{Request: m.Request(), Account: account, Reason: msg.ReasonBadID, RefusedTemplate: t}
	} else {
		b.Append(from, m)
	}
	return nil
}
