package listing

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
)

// A family is one way of listing contracts, with the keys that it reads beside commonKeys.
type family struct {
	list func(*Spec, msg.Date) []Contract
	keys []string
}

// A Spec is a template with its own settings. New gives it the template's, and Set changes one.
// It is valid after every call, so there is no check to make at the end.
type Spec struct {
	// Fixed by the template.
	template     string
	defaults     string
	family       *family
	longestTenor tenor
	onlyTenors   []tenor // nil allows any up to longestTenor
	rollDay      int     // of the month in which a credit index's series begins

	// Settings. Set replaces a list and never writes into one, so copies may share them.
	prefix, index, coupon         string
	underlying                    string // the prefix of an option's futures
	calendar                      calendar.Calendar
	holidays                      []msg.SetHoursHoliday
	tradingEnds                   msg.DayTime // in New York
	quarterlyMonths, serialMonths int
	series, spotDays              int
	spreads                       bool
	tenors, forwardStarts         []tenor
	strikes                       []unit.Number
}

// Template returns the template's name.
func (s *Spec) Template() string { return s.template }

// Product returns the name with which every symbol begins. It is the product's, unless the entry gives another.
func (s *Spec) Product() string {
	if s.index == "" {
		return s.prefix
	}
	return s.prefix + "-" + s.index
}

// Index returns the floating rate or fixing that the contracts settle on, or "".
func (s *Spec) Index() string { return s.index }

// Settles says what becomes of the contracts' trades.
func (s *Spec) Settles() msg.Settles {
	switch s.family {
	case futures:
		return msg.SettlesDelivery
	case options:
		return msg.SettlesOption
	case monthlySwaps:
		return msg.SettlesSwap
	case forwards:
		return msg.SettlesForward
	}
	return msg.SettlesElsewhere
}

// Digital reports whether the contracts are on bitcoin.
func (s *Spec) Digital() bool { return strings.HasPrefix(s.template, "xbt-") }

func (s *Spec) businessDays() calendar.Calendar { return s.calendar.With(s.holidays) }

// These bounds keep every symbol within a msg.Name, and a listing small.
const (
	maxPrefixBytes = 24
	maxIndexBytes  = 12
	maxFigureBytes = 12 // of a strike or a coupon
	maxListed      = 100
)

var commonKeys = []string{"prefix", "business_days", "business_holidays"}

// A setter reads one key. Exactly one of its fields is set.
type setter struct {
	one  func(s *Spec, text string) error
	list func(s *Spec, texts []string) error
}

var setters = map[string]setter{
	"prefix":            {one: func(s *Spec, text string) error { return setWord(&s.prefix, text, maxPrefixBytes) }},
	"index":             {one: func(s *Spec, text string) error { return setWord(&s.index, text, maxIndexBytes) }},
	"underlying":        {one: func(s *Spec, text string) error { return setWord(&s.underlying, text, maxPrefixBytes) }},
	"quarterly_months":  {one: func(s *Spec, text string) error { return setWhole(&s.quarterlyMonths, text, 1, 12) }},
	"serial_months":     {one: func(s *Spec, text string) error { return setWhole(&s.serialMonths, text, 0, 12) }},
	"series":            {one: func(s *Spec, text string) error { return setWhole(&s.series, text, 1, 6) }},
	"spot_days":         {one: func(s *Spec, text string) error { return setWhole(&s.spotDays, text, 0, 5) }},
	"business_days":     {one: func(s *Spec, text string) (err error) { s.calendar, err = calendar.Named(text); return err }},
	"trading_ends":      {one: func(s *Spec, text string) (err error) { s.tradingEnds, err = calendar.ParseTime(text); return err }},
	"spreads":           {one: (*Spec).setSpreads},
	"coupon":            {one: (*Spec).setCoupon},
	"business_holidays": {list: func(s *Spec, texts []string) (err error) { s.holidays, err = calendar.ParseHolidays(texts); return err }},
	"tenors":            {list: (*Spec).setTenors},
	"forward_starts":    {list: (*Spec).setForwardStarts},
	"strikes":           {list: (*Spec).setStrikes},
}

// Keys returns every key that some template has of its own, sorted.
func Keys() []string { return slices.Sorted(maps.Keys(setters)) }

// Keys returns the keys that this template has of its own.
func (s *Spec) Keys() []string { return slices.Concat(commonKeys, s.family.keys) }

// Set changes a setting, given the text of its value or of each element of its list.
// An error gives only the reason and the way out, and leaves s as it was.
func (s *Spec) Set(key string, values ...string) (err error) {
	if !slices.Contains(s.Keys(), key) {
		return fmt.Errorf("the template %s has no such setting; its own are %s", s.template, strings.Join(s.Keys(), ", "))
	}
	changed := *s
	switch set := setters[key]; {
	case set.list != nil:
		err = set.list(&changed, values)
	case len(values) != 1:
		err = errors.New("write one value, not a list")
	default:
		err = set.one(&changed, strings.TrimSpace(values[0]))
	}
	if err == nil {
		*s = changed
	}
	return err
}

var wordPattern = regexp.MustCompile(`^[A-Za-z0-9]+([-._][A-Za-z0-9]+)*$`)

func setWord(dst *string, text string, maxBytes int) error {
	if len(text) > maxBytes || !wordPattern.MatchString(text) {
		return fmt.Errorf(`it is part of each symbol, so write 1 to %d ASCII letters and digits, which "-", "." or "_" may join`, maxBytes)
	}
	*dst = text
	return nil
}

func setWhole(dst *int, text string, least, most int) (err error) {
	if *dst, err = strconv.Atoi(text); err != nil || *dst < least || *dst > most {
		return fmt.Errorf("write a whole number from %d to %d", least, most)
	}
	return nil
}

func (s *Spec) setSpreads(text string) error {
	if s.spreads = strings.EqualFold(text, "true"); !s.spreads && !strings.EqualFold(text, "false") {
		return errors.New("write true or false")
	}
	return nil
}

// figure reads a decimal that is short enough for a symbol.
func figure(text string) (n unit.Number, ok bool) {
	n, err := unit.Parse(text)
	return n, err == nil && len(n.String()) <= maxFigureBytes
}

func (s *Spec) setCoupon(text string) error {
	n, ok := figure(strings.TrimSuffix(text, "%"))
	if !ok {
		return fmt.Errorf(`write the fixed rate in per cent, such as "3.25", in at most %d characters`, maxFigureBytes)
	}
	s.coupon = "C" + n.String()
	return nil
}

func (s *Spec) setStrikes(texts []string) (err error) {
	s.strikes, err = sortedList(texts, func(a, b unit.Number) int { return a.Decimal().Cmp(b.Decimal()) }, func(text string) (unit.Number, error) {
		n, ok := figure(text)
		if !ok || n.Sign() <= 0 {
			return n, fmt.Errorf(`write a price above zero, such as "60000", in at most %d characters`, maxFigureBytes)
		}
		return n, nil
	})
	return err
}

func byLength(a, b tenor) int {
	return cmp.Or(cmp.Compare(a.length(), b.length()), cmp.Compare(a.months, b.months))
}

func (s *Spec) setTenors(texts []string) (err error) {
	s.tenors, err = sortedList(texts, byLength, func(text string) (tenor, error) {
		t, err := parseTenor(text)
		switch {
		case err != nil:
		case s.onlyTenors != nil && !slices.Contains(s.onlyTenors, t):
			err = fmt.Errorf("%s has only the tenors %v", s.template, s.onlyTenors)
		case s.onlyTenors == nil && t.length() > s.longestTenor.length():
			err = fmt.Errorf("the longest tenor of %s is %s", s.template, s.longestTenor)
		}
		return t, err
	})
	return err
}

func (s *Spec) setForwardStarts(texts []string) (err error) {
	s.forwardStarts, err = sortedList(texts, byLength, func(text string) (tenor, error) {
		if strings.EqualFold(text, "spot") {
			return tenor{}, nil
		}
		t, err := parseTenor(text)
		if err != nil {
			return t, fmt.Errorf(`%w, or "spot"`, err)
		}
		if latest := years(10); t.length() > latest.length() {
			return t, fmt.Errorf("a swap starts at most %s forward", latest)
		}
		return t, nil
	})
	return err
}

// sortedList reads a list in which no value may come twice, since each makes a symbol.
func sortedList[T comparable](texts []string, compare func(a, b T) int, parse func(string) (T, error)) ([]T, error) {
	if len(texts) == 0 || len(texts) > maxListed {
		return nil, fmt.Errorf("list 1 to %d values", maxListed)
	}
	var list []T
	for _, text := range texts {
		value, err := parse(strings.TrimSpace(text))
		if err == nil && slices.Contains(list, value) {
			err = fmt.Errorf("%v is already in the list", value)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", textfile.Quote(text), err)
		}
		list = append(list, value)
	}
	slices.SortFunc(list, compare)
	return list, nil
}
