package house

import (
	"fmt"
	"slices"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

type miss struct {
	Date     msg.Date
	Deadline msg.Moment
	What     string
	Fine     money
	Referred bool
	Waived   string // why, if it was
}

// miss records a missed deadline, once for a day however much was late.
func (h *House) miss(firm msg.FirmID, deadline msg.Moment, date msg.Date, what string) {
	const year = 365
	m := h.member(firm)
	if h.excused || h.stopped(firm) || slices.ContainsFunc(m.Misses, func(x miss) bool { return x.Date == date && x.Deadline == deadline }) {
		return
	}
	earlier := 0
	for _, x := range m.Misses {
		if x.Date+year > date && x.Waived == "" {
			earlier++
		}
	}
	x := miss{Date: date, Deadline: deadline, What: what}
	x.Fine, x.Referred = clearing.Penalty(earlier, h.Fines)
	m.Misses = append(m.Misses, x)
	h.enter(ledgerKey{firm, ofHouse}, statement.Entry{Kind: x.penalty(), Amount: x.Fine.Neg(), Note: fmt.Sprintf("%v deadline of %s: %s", deadline, calendar.FormatDate(date), what)})
}

func (x *miss) penalty() string {
	switch {
	case x.Referred:
		return "referral"
	case x.Fine.IsZero():
		return "warning"
	}
	return "fine"
}

// checkFilings asks for positions of every member that had any at the last daily cycle, and for customer margin of those with customers'.
func (h *House) checkFilings(deadline msg.Moment, date msg.Date) {
	for _, m := range inOrder(h.Members) {
		if owed := m.Carries[ofCustomer] || m.Carries[ofHouse] && deadline == msg.MomentPositions; owed && !m.Filed[deadline] {
			h.miss(m.Firm, deadline, date, "nothing was filed")
		}
		delete(m.Filed, deadline)
	}
}

// file records that a member has filed a report for its next deadline.
func (h *House) file(a *args) result {
	firm, deadline := a.ownFirm(), msg.MomentPositions
	if a.choice("report", deadline.String(), msg.MomentCustomerMargin.String()) != deadline.String() {
		deadline = msg.MomentCustomerMargin
	}
	if a.refused() {
		return nil
	}
	h.member(firm).Filed[deadline] = true
	return a.noted()
}

// waive takes a miss off the ladder, and gives its fine back. Later misses keep their penalties.
func (h *House) waive(a *args) result {
	m, number, why := h.Members[a.firm("member")], a.serial("miss"), a.text("why")
	if a.refused() || m == nil || number > serial(len(m.Misses)) {
		return a.refuse("unknown_miss", "the member has no miss %d", number)
	}
	x := &m.Misses[number-1]
	if x.Waived == "" {
		x.Waived = why
		h.enter(ledgerKey{m.Firm, ofHouse}, statement.Entry{Kind: "waiver", Amount: x.Fine, Note: why})
	}
	return resultOf(h.missView(m, int(number-1)))
}

// A MissView is a deadline that a member missed.
type MissView struct {
	Member   string `json:"member"`
	Miss     int    `json:"miss"`
	Date     string `json:"date"`
	Deadline string `json:"deadline"`
	Penalty  string `json:"penalty"`
	Fine     money  `json:"fine"`
	What     string `json:"what"`
	Waived   string `json:"waived,omitempty"`
}

func (h *House) missView(m *member, i int) MissView {
	x := &m.Misses[i]
	return MissView{h.Firms[m.Firm], i + 1, calendar.FormatDate(x.Date), x.Deadline.String(), x.penalty(), x.Fine, x.What, x.Waived}
}
