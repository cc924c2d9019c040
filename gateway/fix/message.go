package fix

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/quickfixgo/quickfix"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

type seqNum = msg.FIXSeq

// maxSeq leaves room to count on from any number that a client names.
const maxSeq = 1 << 62

// The years in which every instant is a msg.Time above zero.
const firstYear, lastYear = 1971, 2261

// Values of SessionRejectReason(373) and BusinessRejectReason(380).
const (
	rejectValue     = 5
	rejectFormat    = 6
	rejectRepeated  = 13
	rejectMisplaced = 15
	rejectBusiness  = 0
	rejectUnknownID = 1
	rejectNoAccount = 5
)

// A message is one from a client. Reading a bad field gives a zero value and sets
// fault, so a handler reads all that it needs and then checks once.
type message struct {
	fields   // the body
	header   fields
	typeName string
	kind     msgType // 0 if none stands for typeName
	seq      seqNum
	fault    quickfix.MessageRejectError // the first
}

func (m *message) faulty() bool { return m.fault != nil }

func (m *message) fail(fault quickfix.MessageRejectError) {
	if !m.faulty() {
		m.fault = fault
	}
}

// fields are a message's header or body, or one entry of a group.
type fields struct {
	values *quickfix.FieldMap
	of     *message
	frame  []byte // nil in a group, where tags repeat
}

func (f fields) wrong(t tag, code int, rule string) {
	f.of.fail(quickfix.NewMessageRejectError(fmt.Sprintf("tag %d %s", t, rule), code, &t))
}

func (f fields) has(t tag) bool { return f.values.Has(t) }

func (f fields) require(tags ...tag) {
	for _, t := range tags {
		if !f.has(t) {
			f.of.fail(quickfix.RequiredTagMissing(t))
		}
	}
}

// occurrences counts a tag in the whole message, groups included. Asked of a group's entry, it is 0.
func (f fields) occurrences(t tag) int {
	var key [16]byte
	return bytes.Count(f.frame, append(strconv.AppendInt(append(key[:0], soh), int64(t), 10), '='))
}

// text returns a value, or "" if the tag is absent.
func (f fields) text(t tag) string {
	if !f.has(t) {
		return ""
	}
	// The parser keeps the last of two, and an order with two prices has none.
	if f.occurrences(t) > 1 {
		f.wrong(t, rejectRepeated, "appears more than once")
	}
	value, _ := f.values.GetString(t)
	return value
}

// word returns text that is fit to be journaled and shown to others.
func (f fields) word(t tag, mostBytes int) string {
	value := f.text(t)
	if len(value) > mostBytes || !utf8.ValidString(value) || strings.ContainsFunc(value, unicode.IsControl) {
		f.wrong(t, rejectValue, fmt.Sprintf("must be at most %d bytes of UTF-8, with no control characters", mostBytes))
		return ""
	}
	return value
}

func (f fields) id(t tag) msg.ClientID { return msg.ClientIDOf(f.word(t, len(msg.ClientID{}))) }

func (f fields) name(t tag) string { return f.word(t, len(msg.Name{})) }

// choice returns a value that is one of the allowed characters, or 0.
func (f fields) choice(t tag, allowed string) byte {
	switch value := f.text(t); {
	case value == "":
	case len(value) == 1 && strings.Contains(allowed, value):
		return value[0]
	default:
		f.wrong(t, rejectValue, "must be one of "+strings.Join(strings.Split(allowed, ""), ", "))
	}
	return 0
}

// digit is choice for values that are digits. An absent one is 0.
func (f fields) digit(t tag, allowed string) uint8 { return max(f.choice(t, allowed), '0') - '0' }

func (f fields) flag(t tag) bool { return f.choice(t, "YN") == 'Y' }

// side relies on FIX and the schema both numbering buy 1 and sell 2.
func (f fields) side() msg.Side { return msg.Side(f.digit(tagSide, "12")) }

func (f fields) whole(t tag, most uint64) uint64 {
	if !f.has(t) {
		return 0
	}
	n, err := strconv.ParseUint(f.text(t), 10, 64)
	if err != nil || n > most {
		f.wrong(t, rejectFormat, fmt.Sprintf("must be a whole number from 0 to %d", most))
		return 0
	}
	return n
}

func (f fields) decimal(t tag) unit.Number {
	if !f.has(t) {
		return unit.Number{}
	}
	n, err := unit.Parse(f.text(t))
	if err != nil {
		f.wrong(t, rejectFormat, "is wrong: "+err.Error())
	}
	return n
}

// timestamp returns a UTCTimestamp that the venue's clock can hold, or the zero time.
func (f fields) timestamp(t tag) time.Time {
	var at quickfix.FIXUTCTimestamp
	if f.has(t) && (at.Read([]byte(f.text(t))) != nil || !onTheClock(at.Time)) {
		f.wrong(t, rejectFormat, fmt.Sprintf("must be like 20261221-22:00:00 or 20261221-22:00:00.000, in a year from %d to %d", firstYear, lastYear))
		return time.Time{}
	}
	return at.Time
}

// date returns a LocalMktDate as its midnight in UTC, or the zero time.
func (f fields) date(t tag) time.Time {
	day, err := time.Parse(dateLayout, f.text(t))
	if f.has(t) && (err != nil || !onTheClock(day)) {
		f.wrong(t, rejectFormat, fmt.Sprintf("must be like 20261221, in a year from %d to %d", firstYear, lastYear))
		return time.Time{}
	}
	return day
}

func onTheClock(t time.Time) bool { return firstYear <= t.Year() && t.Year() <= lastYear }

func businessReject(text string, code int) quickfix.MessageRejectError {
	return quickfix.NewBusinessMessageRejectError(text, code, nil)
}

// describe names the tag of a fault whose text does not.
func describe(fault quickfix.MessageRejectError) string {
	if t := fault.RefTagID(); t != nil && !strings.HasPrefix(fault.Error(), "tag ") {
		return fmt.Sprintf("tag %d: %v", *t, fault)
	}
	return fault.Error()
}
