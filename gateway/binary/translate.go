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
	var account msg.AccountID
	textual := true
	switch t {
	case msg.NewOrderID:
		textual, account = m.NewOrder().ClientID.Valid(), m.NewOrder().Account
	case msg.CancelOrderID:
		textual, account = m.CancelOrder().ClientID.Valid(), m.CancelOrder().Account
	case msg.ChangeOrderID:
		textual, account = m.ChangeOrder().ClientID.Valid(), m.ChangeOrder().Account
	case msg.NewCrossID:
		textual, account = m.NewCross().ClientID.Valid() && m.NewCross().OtherID.Valid(), m.NewCross().Account
	case msg.MassQuoteID:
		group := m[msg.HeaderBytes+int(binary.LittleEndian.Uint16(m)):]
		if length := binary.LittleEndian.Uint16(group); length < quotePairBytes {
			return fmt.Errorf("a MassQuote's pairs have %d bytes each, not %d", length, quotePairBytes)
		}
	}
	if !textual {
		*b.Refuse(from) = msg.Refuse{Request: m.Request(), Account: account, Reason: msg.ReasonBadID, RefusedTemplate: t}
	} else {
		b.Append(from, m)
	}
	return nil
}
