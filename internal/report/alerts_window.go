package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// A window is a product's settlement windows, with the book's trades in the one that is on.
type window struct {
	days []msg.SetScheduleDay

	start, end msg.Time
	date       msg.Date
	volumes    map[holding]decimal.Decimal // lots bought and sold
}

func (s *surveillance) schedule(id msg.ProductID, days []msg.SetScheduleDay) {
	if s.windows[id] == nil {
		s.windows[id] = &window{volumes: map[holding]decimal.Decimal{}}
	}
	s.windows[id].days = slices.Clone(days)
}

func (s *surveillance) countInWindow(t *msg.Traded) {
	c := s.names.Contracts.ByID(t.Contract)
	w := s.windows[c.Product]
	if w == nil || !t.TradeKind.OnBook() || c.Near != 0 {
		return
	}
	s.endWindows(t.Time)
	at := slices.IndexFunc(w.days, func(d msg.SetScheduleDay) bool { return d.WindowStartsAt != 0 && t.Time < d.WindowEndsAt })
	if at < 0 || t.Time < w.days[at].WindowStartsAt {
		return
	}
	w.start, w.end, w.date = w.days[at].WindowStartsAt, w.days[at].WindowEndsAt, s.date
	s.due = min(cmp.Or(s.due, w.end), w.end)
	for _, account := range s.filled {
		w.add(holding{account, t.Contract}, t.Qty)
	}
}

func (w *window) add(h holding, qty msg.Lots) {
	w.volumes[h] = w.volumes[h].Add(decimal.NewFromInt(int64(qty)))
}

// takeOutOfWindow follows the venue, whose settlement price leaves out a trade undone while the window is on.
func (s *surveillance) takeOutOfWindow(r *msg.Revised) {
	s.endWindows(r.Time)
	w, h := s.windows[s.names.Contracts.ByID(r.Contract).Product], holding{r.Account, r.Contract}
	leaves := r.Revision == msg.RevisionCorrect || r.Revision.Undoes() && r.Revision != msg.RevisionAllocate
	if w != nil && leaves && r.TradeKind.OnBook() && r.ExecutedAt >= w.start && w.volumes[h].IsPositive() {
		w.add(h, -r.Qty)
	}
}

// endWindows judges those that have ended by a time.
func (s *surveillance) endWindows(by msg.Time) {
	if s.due == 0 || by < s.due {
		return
	}
	s.due = 0
	for _, id := range slices.Sorted(maps.Keys(s.windows)) {
		if w := s.windows[id]; w.end <= by {
			s.judge(w)
			clear(w.volumes)
		} else if len(w.volumes) > 0 {
			s.due = min(cmp.Or(s.due, w.end), w.end)
		}
	}
}

// judge flags each account of an owner that was party to too much of a contract's volume.
func (s *surveillance) judge(w *window) {
	sides, owned := map[msg.ContractID]decimal.Decimal{}, map[fillKey]decimal.Decimal{}
	keyOf := func(h holding) fillKey { return fillKey{owner: s.ownerOf(h.account), contract: h.contract} }
	for h, lots := range w.volumes {
		sides[h.contract], owned[keyOf(h)] = sides[h.contract].Add(lots), owned[keyOf(h)].Add(lots)
	}
	for _, h := range slices.SortedFunc(maps.Keys(w.volumes), holding.compare) {
		c, key := s.names.Contracts.ByID(h.contract), keyOf(h)
		volume, percents := sides[h.contract].Mul(decimal.New(5, -1)), owned[key].Shift(2)
		if key.owner == (owner{}) || !w.volumes[h].IsPositive() || !percents.GreaterThan(volume.Mul(decimal.NewFromUint64(uint64(s.Thresholds.Share)))) {
			continue
		}
		s.raise(w.date, alert{
			name: "settlement_window", at: w.end, account: h.account, contract: h.contract,
			qty: w.volumes[h].Mul(c.Lot.Exact()).String(), measure: percents.DivRound(volume, 2).String(),
			detail: fmt.Sprintf("its owner traded %v of the window's %v", owned[key].Mul(c.Lot.Exact()), volume.Mul(c.Lot.Exact())),
		})
	}
}
