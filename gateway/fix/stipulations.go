package fix

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// freeForm is the StipulationType under which the venue writes name=value.
const freeForm = "TEXT"

// The tags of a group of stipulations.
type stipulationTags struct{ count, kind, value tag }

var (
	ofDeal = stipulationTags{tagNoStipulations, tagStipulationType, tagStipulationValue}
	ofLeg  = stipulationTags{tagNoLegStipulations, tagLegStipulationType, tagLegStipulationValue}
)

// stipulations are the terms and facts of a deal that FIX 4.4 has no field for, each as name=value.
type stipulations []string

// add leaves out an empty value.
func (s *stipulations) add(name, value string) {
	if value != "" {
		*s = append(*s, name+"="+value)
	}
}

func (s *stipulations) flag(name string, set msg.Bool) {
	if set != msg.BoolFalse {
		s.add(name, "Y")
	}
}

func (s *stipulations) time(name string, at msg.Time) {
	if at != 0 {
		s.add(name, string(stamp(at)))
	}
}

func (s *stipulations) exemption(e msg.Exemption) {
	if e != msg.ExemptionNone {
		s.add("exemption", e.String())
	}
}

func (s *stipulations) customTerms(start, end msg.Date, terms *msg.Name) {
	if start != 0 {
		s.add("start", start.Session().String())
	}
	if end != 0 {
		s.add("end", end.Session().String())
	}
	s.add("terms", terms.String())
}

func (b *body) stipulations(tags stipulationTags, all stipulations) {
	if len(all) > 0 {
		b.count(tags.count, len(all))
	}
	for _, value := range all {
		b.text(tags.kind, freeForm)
		b.text(tags.value, value)
	}
}

// stipulated holds a client's stipulations. Each is taken once, and one that is left over fails the message: a term is never passed over.
type stipulated struct {
	of     fields
	tag    tag
	values map[string]string
}

// readStipulations reads the entries of some groups.
func readStipulations(m *message, tags stipulationTags, entries []fields) *stipulated {
	s := &stipulated{m.fields, tags.value, map[string]string{}}
	for _, entry := range entries {
		entry.require(tags.value)
		name, value, _ := strings.Cut(entry.word(tags.value, 2*len(msg.Name{})), "=")
		switch {
		case entry.text(tags.kind) != freeForm:
			entry.wrong(tags.kind, rejectValue, "must be "+freeForm)
		case value == "" || s.values[name] != "":
			entry.wrong(tags.value, rejectValue, "must be name=value, with each name once")
		}
		s.values[name] = value
	}
	return s
}

func (s *stipulated) take(name string) string {
	defer delete(s.values, name)
	return s.values[name]
}

func (s *stipulated) wrong(name, rule string) {
	s.of.wrong(s.tag, rejectValue, fmt.Sprintf("is wrong: %s %s", name, rule))
}

// choice returns the place of a value among those allowed, or -1.
func (s *stipulated) choice(name string, allowed ...string) int {
	value := s.take(name)
	at := slices.Index(allowed, value)
	if value != "" && at < 0 {
		s.wrong(name, "must be one of "+strings.Join(allowed, ", "))
	}
	return at
}

func (s *stipulated) flag(name string) msg.Bool { return msg.BoolOf(s.choice(name, "Y", "N") == 0) }

func (s *stipulated) exemption() msg.Exemption {
	var names []string
	for e := range msg.ExemptionSecurityBasedSwap + 1 {
		names = append(names, e.String())
	}
	return msg.Exemption(max(0, s.choice("exemption", names...)))
}

func (s *stipulated) date(name string) msg.Date {
	value := s.take(name)
	day, err := time.Parse(dateLayout, value)
	if err == nil && onTheClock(day) {
		return msg.Time(day.UnixNano()).DateAt(time.UTC)
	} else if value != "" {
		s.wrong(name, "must be a date like 20261221")
	}
	return 0
}

func (s *stipulated) customTerms(leg *msg.OpenDealLeg) {
	leg.StartDate, leg.EndDate = s.date("start"), s.date("end")
	if terms := s.take("terms"); len(terms) > len(leg.Terms) {
		s.wrong("terms", fmt.Sprintf("must be at most %d bytes", len(leg.Terms)))
	} else {
		leg.Terms = msg.NameOf(terms)
	}
}

// done fails the message if a stipulation has not been taken.
func (s *stipulated) done() {
	for name := range s.values {
		s.wrong(fmt.Sprintf("%q", name), "is not a term that may be given here")
	}
}
