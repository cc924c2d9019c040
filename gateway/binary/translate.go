package binary

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// quotePairBytes is the length of a mass quote's pair in the first schema. Shorter ones
// would be widened on the pinned goroutine, where 28 bytes could claim megabytes.
const quotePairBytes = 40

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
	case msg.MassQuoteID:
		group := m[msg.HeaderBytes+int(binary.LittleEndian.Uint16(m)):]
		if length := binary.LittleEndian.Uint16(group); length < quotePairBytes {
			return fmt.Errorf("a MassQuote's pairs have %d bytes each, not %d", length, quotePairBytes)
		}
	}
	if id != nil && !id.Valid() {
		*b.Refuse(from) = msg.Refuse{Request: m.Request(), Account: account, Reason: msg.ReasonBadID, RefusedTemplate: t}
	} else {
		b.Append(from, m)
	}
	return nil
}
