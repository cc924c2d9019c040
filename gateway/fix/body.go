package fix

import (
	"strconv"
	"strings"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// A body is fields in wire form, in the order written. Inside a group that order must be the standard's.
type body []byte

func (b *body) key(t tag) []byte { return append(strconv.AppendInt(*b, int64(t), 10), '=') }

// text leaves out an empty value, which FIX forbids, and lets no value end its own field.
func (b *body) text(t tag, value string) {
	if value != "" {
		*b = append(append(b.key(t), strings.ReplaceAll(value, string(soh), " ")...), soh)
	}
}

func (b *body) id(t tag, id *msg.ClientID) { b.text(t, string(id.Text())) }

func (b *body) char(t tag, value byte) { *b = append(b.key(t), value, soh) }

func (b *body) flag(t tag, value bool) {
	*b = append(append(b.key(t), quickfix.FIXBoolean(value).Write()...), soh)
}

func (b *body) whole(t tag, n uint64) { *b = append(strconv.AppendUint(b.key(t), n, 10), soh) }

func (b *body) count(t tag, n int) { b.whole(t, uint64(n)) }

func (b *body) side(s msg.Side) {
	if s != msg.SideNone {
		b.whole(tagSide, uint64(s))
	}
}

func (b *body) price(t tag, c *directory.Contract, p msg.Price) {
	*b = append(c.TickStep.Append(b.key(t), int64(p)), soh)
}

func (b *body) qty(t tag, c *directory.Contract, q msg.Lots) {
	*b = append(c.LotStep.Append(b.key(t), int64(q)), soh)
}

func (b *body) decimal(t tag, value msg.Decimal) { b.text(t, value.Exact().String()) }

func (b *body) account(names *directory.Directory, id msg.AccountID) {
	if a := names.Accounts.ByID(id); a != nil {
		b.text(tagAccount, string(a.Name.Text()))
	}
}

const dateLayout = "20060102"

// stamp gives milliseconds, the finest that FIX 4.4 allows.
func stamp(at msg.Time) []byte {
	return quickfix.FIXUTCTimestamp{Time: time.Unix(0, int64(at))}.Write()
}

func (b *body) time(t tag, at msg.Time) { *b = append(append(b.key(t), stamp(at)...), soh) }

// attributes writes, as name=value, what FIX 4.4 has no field for.
func (b *body) attributes(values []string) {
	const freeText = 99 // InstrAttribType
	if len(values) > 0 {
		b.count(tagNoInstrAttrib, len(values))
	}
	for _, value := range values {
		b.whole(tagInstrAttribType, freeText)
		b.text(tagInstrAttribValue, value)
	}
}

// header starts a message from the venue.
func (b *body) header(kind msgType, to string, seq seqNum, now msg.Time) {
	*b = (*b)[:0]
	b.text(tagMsgType, kind.String())
	b.text(tagSenderCompID, venueID)
	b.text(tagTargetCompID, to)
	b.whole(tagMsgSeqNum, uint64(seq))
	b.time(tagSendingTime, now)
}

func textBody(t tag, value string) (b body) {
	b.text(t, value)
	return b
}

// sentence cuts text to fit a note, between two characters.
func sentence(text string) msg.FIXText {
	return msg.FIXTextOf(strings.ToValidUTF8(text[:min(len(text), len(msg.FIXText{}))], ""))
}
