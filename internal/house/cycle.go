package house

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// A cycleRecord is what the house keeps of a cycle.
type cycleRecord struct {
	statement.Cycle
	Variation money // collected, and so also paid
	Digest    msg.Digest
	Recorded  bool // in the journal, by the leader
	Differs   bool // from that record
}

// A cycle is one under way.
type cycle struct {
	*House
	record     cycleRecord
	date       msg.Date
	sheets     map[ledgerKey]*statement.Statement
	portfolios map[portfolioKey]*clearing.Portfolio
	gains      map[holder]money // that a haircut could take; nil unless a default has a loss uncovered
}

func (h *House) runCycle(name string, kind statement.Kind, date msg.Date) *cycleRecord {
	y := &cycle{House: h, date: date, sheets: map[ledgerKey]*statement.Statement{}, portfolios: map[portfolioKey]*clearing.Portfolio{}}
	y.record.Cycle = statement.Cycle{Number: uint64(len(h.Cycles) + 1), Name: name, Kind: kind, Date: calendar.FormatDate(date), Time: instant(h.Now)}
	y.begin()
	for _, c := range h.held() {
		if c.Ended {
			h.closeAll(c, c.Final, kindExpiry)
		}
		y.mark(c)
	}
	y.marginDeliveries()
	y.margin()
	y.listTrades()
	y.book()
	y.meetDefaults() // which needs the defaulter's net booked, and enters more
	y.book()

	statements := y.close()
	h.Cycles = append(h.Cycles, y.record)
	if h.Issued != nil {
		h.Issued(y.record.Cycle, statements)
	}
	return &h.Cycles[len(h.Cycles)-1]
}

func (y *cycle) begin() {
	for firm, m := range y.Members {
		if y.record.Kind == statement.Daily {
			clear(m.Carries)
		}
		if d := y.Defaults[firm]; d == nil || !d.Stopped {
			clear(m.Lost)
		} else if d.Met {
			y.gains = map[holder]money{}
		}
	}
}

func (y *cycle) sheet(key ledgerKey) *statement.Statement {
	if y.sheets[key] == nil {
		y.sheets[key] = &statement.Statement{
			Cycle: y.record.Cycle, Member: y.Firms[key.Firm], Origin: string(key.Origin), Totals: statement.Totals{Opening: y.ledger(key).Opening},
			Positions: []statement.Position{}, Margins: []statement.Margin{}, Entries: []statement.Entry{}, Trades: []statement.Trade{},
		}
	}
	return y.sheets[key]
}

func (y *cycle) priceOf(c *contract) decimal.NullDecimal {
	if y.record.Kind == statement.Daily {
		return c.price()
	}
	return c.priceDuring(y.date)
}

// mark pays a contract's gains. An option is not marked: its premium is paid in full, as if its price were zero.
func (y *cycle) mark(c *contract) {
	c.Marked = y.priceOf(c)
	holders, price, paidTo := c.holders(), c.Marked.Decimal, c.Marked.Decimal
	if c.Settles == msg.SettlesOption || c.Settles == msg.SettlesForward {
		paidTo = decimal.Zero
	}
	gains, shown := make([]decimal.Decimal, len(holders)), price.String()
	for i, x := range holders {
		gains[i] = c.value(c.Holdings[x].Qty, paidTo).Sub(c.Holdings[x].Basis)
	}
	for i, paid := range clearing.Variation(gains) {
		x, p := holders[i], c.Holdings[holders[i]]
		line := statement.Position{Account: y.Accounts[x.Account].Name, Symbol: c.Symbol, Qty: c.qty(p.Qty), Price: shown, Variation: paid, Fees: p.Fees.Neg()}
		if c.Settles == msg.SettlesOption {
			line.Variation, line.Premium = money{}, paid
		}
		if p.Qty != 0 && c.DeliveryMonth != msg.BoolFalse && !y.Accounts[x.Account].Approved {
			line.Note = "not approved for delivery"
		} else if !c.Marked.Valid {
			line.Note = "the contract has no price yet"
		}
		if p.Qty != 0 || !paid.IsZero() || !p.Fees.IsZero() {
			y.count(c, x, line)
		}
		y.cover(c, x, p.Qty, price)
		if p.Basis, p.Fees = p.Basis.Add(paid.Decimal()), (money{}); p.Qty == 0 && p.Basis.IsZero() && c.Marked.Valid {
			delete(c.Holdings, x)
		}
	}
	if y.coverForwards(c); !c.held() { // no cycle will keep it fresh
		c.Marked = decimal.NullDecimal{}
	}
}

// count adds a position to its statement, and to what deadlines and defaults go by.
func (y *cycle) count(c *contract, x holder, line statement.Position) {
	s := y.sheet(x.ledger())
	s.Positions = append(s.Positions, line)
	t := &s.Totals
	t.Variation, t.Premium, t.Fees = t.Variation.Add(line.Variation), t.Premium.Add(line.Premium), t.Fees.Add(line.Fees)
	if line.Variation.Sign() > 0 {
		y.record.Variation = y.record.Variation.Add(line.Variation)
	}
	if !c.novated() {
		return
	}
	m, tranche := y.member(x.Firm), c.Tranche.String()
	m.Lost[tranche], m.Cleared[tranche] = m.Lost[tranche].Sub(line.Variation).Sub(line.Premium), true
	if y.record.Kind == statement.Daily && c.position(x) != 0 {
		m.Carries[x.Origin] = true
	}
	if y.gains != nil {
		if y.gains[x] = y.gains[x].Add(line.Variation); y.record.Kind == statement.Termination {
			y.gains[x] = y.gains[x].Add(line.Premium)
		}
	}
}

func (y *cycle) listTrades() {
	slices.SortStableFunc(y.Fresh, func(m, n tradeNumber) int { return y.Trades[m].compare(y.Trades[n]) })
	for _, number := range slices.Compact(y.Fresh) {
		t := y.Trades[number]
		for s, p := range t.Parties {
			if p.Holder == (holder{}) {
				continue
			}
			sheet := y.sheet(p.Holder.ledger())
			if sheet.Trades = append(sheet.Trades, y.tradeRecord(t, side(s))); p.Holder != p.Executed {
				sheet = y.sheet(p.Executed.ledger())
				sheet.Trades = append(sheet.Trades, y.givenUp(t, side(s)))
			}
		}
	}
	y.Fresh = nil
}

// book brings each ledger's collateral up to its statement, with the entries that wait.
func (y *cycle) book() {
	for key, l := range y.Ledgers {
		s := y.sheet(key)
		t := &s.Totals
		for _, e := range l.Pending {
			t.Other = t.Other.Add(e.Amount)
		}
		net := t.Variation.Add(t.Premium).Add(t.Fees).Add(t.Other)
		l.Collateral, t.Net = l.Collateral.Add(net.Sub(t.Net)), net
		s.Entries, l.Pending = append(s.Entries, l.Pending...), nil
	}
}

// close makes the calls, and digests the figures.
func (y *cycle) close() (statements []*statement.Statement) {
	digest := sha256.New()
	for _, key := range y.ledgerKeys() {
		l, s := y.Ledgers[key], y.sheets[key]
		t := &s.Totals
		t.Collateral, t.Deposited = l.Collateral, l.Collateral.Sub(t.Opening).Sub(t.Net)
		t.Call, t.Excess = t.Margin.Over(t.Collateral), t.Collateral.Over(t.Margin)
		l.Opening, l.Margin = t.Collateral, t.Margin
		if l.DailyCall, l.IntradayCall = l.DailyCall.Min(t.Call), t.Call; y.record.Kind == statement.Daily {
			l.DailyCall, l.IntradayCall = t.Call, money{}
		}
		statements = append(statements, s)
		fmt.Fprintln(digest, key.Firm, key.Origin, t.Net, t.Collateral, t.Margin)
		for _, p := range s.Positions {
			fmt.Fprintln(digest, p.Account, p.Symbol, p.Qty, p.Variation, p.Premium, p.Fees)
		}
	}
	y.record.Digest = msg.Digest(digest.Sum(nil))
	return statements
}

func (h *House) cycleNamed(name string) *cycleRecord {
	for i := range slices.Backward(h.Cycles) {
		if h.Cycles[i].Name == name {
			return &h.Cycles[i]
		}
	}
	return nil
}

// Cycle returns the cycle of a name, or the latest for "latest".
func (h *House) Cycle(name string) (_ statement.Cycle, found bool) {
	if y := h.cycleNamed(name); y != nil {
		return y.Cycle, true
	} else if name == "latest" && len(h.Cycles) > 0 {
		return h.Cycles[len(h.Cycles)-1].Cycle, true
	}
	return statement.Cycle{}, false
}

var (
	cycleName    = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,47}$`)
	reservedName = regexp.MustCompile(`^latest$|^all$|^\d{4}-\d\d-\d\d-(daily|intraday|termination)`)
)

// extraCycle runs an intraday cycle now, unless one has had that name.
func (h *House) extraCycle(a *args) result {
	name := a.text("name")
	switch y := h.cycleNamed(name); {
	case a.refused():
		return nil
	case y != nil:
		view := y.view(a.by)
		view.Repeated = true
		return resultOf(view)
	case !cycleName.MatchString(name):
		return a.refuse(malformed, `name must be 1 to 48 ASCII letters and digits, which "-", "." or "_" may join`)
	case reservedName.MatchString(name):
		return a.refuse("reserved_name", "%s is kept for a cycle that runs by itself; choose another name", name)
	}
	return resultOf(h.runCycle(name, statement.Intraday, h.today()).view(a.by))
}

// setPrice gives the house a settlement price, which stands until the venue publishes another.
func (h *House) setPrice(a *args) result {
	c, price := a.liveContract("symbol"), a.number("price")
	if a.refused() {
		return nil
	}
	h.settleAt(c, price)
	return a.noted()
}

// A CycleView is a cycle as one user may see it.
type CycleView struct {
	statement.Cycle
	Variation *money `json:"variation,omitempty"`
	Digest    string `json:"digest,omitempty"`
	Journal   string `json:"journal,omitempty"` // whether the leader's record agrees
	Repeated  bool   `json:"repeated,omitempty"`
}

func (y *cycleRecord) view(u *user) CycleView {
	v := CycleView{Cycle: y.Cycle}
	if !u.operates() {
		return v
	}
	v.Variation, v.Digest, v.Journal = &y.Variation, fmt.Sprintf("%x", y.Digest[:]), "unrecorded"
	if y.Differs {
		v.Journal = "differs"
	} else if y.Recorded {
		v.Journal = "agrees"
	}
	return v
}
