package register

import (
	"database/sql"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// A View is the register at one moment. It is valid only within [Register.Read].
type View struct {
	*session
	clock msg.Time
}

// A Cursor is a place in a list. Zero is before its start, or after its end.
type Cursor int64

// mostID is above any number of an order or a trade, and leaves room for a sideID.
const mostID = math.MaxInt64 >> 2

// errMissing is for a row that another row speaks of.
var errMissing = fmt.Errorf("%w: a record is missing or out of place", errUnusable)

// A Query picks one page of what a user may see. A filter that is zero picks everything.
type Query struct {
	User     *directory.User
	Account  msg.AccountID
	Contract msg.ContractID
	From, To *msg.Date   // both included
	ClientID string      // only of orders
	Trade    msg.TradeID // only of trades and confirmations

	After  Cursor
	Limit  int
	Newest bool // first
}

// A Page is part of a list, and the cursor that gives the rest.
type Page[T any] struct {
	Rows []T
	Next Cursor
}

// A search builds the statement that finds a page's rows.
type search struct {
	table string
	where []string
	args  []any
}

func (s *search) and(condition string, args ...any) {
	s.where, s.args = append(s.where, condition), append(s.args, args...)
}

// search applies the filters that orders and trades share. firstOfDay is the column of days that gives a row's id.
func (v *View) search(q *Query, table, firstOfDay string) (*search, error) {
	s := &search{table: table}
	if q.Contract != 0 {
		s.and("contract = ?", q.Contract)
	}
	const bound = "coalesce((SELECT %s FROM days WHERE date >= ? ORDER BY date LIMIT 1), %d)"
	if q.From != nil {
		s.and("id >= "+fmt.Sprintf(bound, firstOfDay, math.MaxInt64), *q.From)
	}
	if q.To != nil {
		s.and("id < "+fmt.Sprintf(bound, firstOfDay, math.MaxInt64), *q.To+1)
	}
	firm := q.User.Firm
	if seesAll(q.User) {
		if firm = 0; q.Account == 0 {
			return s, nil
		}
	}
	holders, err := v.holders(q.Account, firm)
	var seen []string
	for h, id := range holders {
		if h.SeenBy(q.User) {
			seen = append(seen, strconv.FormatInt(int64(id), 10))
		}
	}
	s.table += " INDEXED BY " + table + "_by_holder"
	s.and("holder IN (" + strings.Join(seen, ",") + ")")
	return s, err
}

// page finds the ids of a page, and has load read each.
func page[T any](v *View, q *Query, s *search, load func(id int64) (T, error)) (p Page[T], err error) {
	beyond, direction := "id > ?", "ASC"
	if q.Newest {
		beyond, direction = "id < ?", "DESC"
	}
	if q.After != 0 {
		s.and(beyond, q.After)
	}
	var ids []int64
	err = v.each(func(rows *sql.Rows) error {
		ids = append(ids, 0)
		return scan(rows, &ids[len(ids)-1])
	}, fmt.Sprintf("SELECT id FROM %s WHERE %s ORDER BY id %s LIMIT %d", s.table, strings.Join(append(s.where, "1"), " AND "), direction, q.Limit+1), s.args...)
	if len(ids) > q.Limit {
		ids, p.Next = ids[:q.Limit], Cursor(ids[q.Limit-1])
	}
	p.Rows = make([]T, len(ids))
	for i := 0; i < len(ids) && err == nil; i++ {
		p.Rows[i], err = load(ids[i])
	}
	return p, err
}

// Orders lists orders by their date of entry.
func (v *View) Orders(q *Query) (Page[*Order], error) {
	s, err := v.search(q, "orders", "first_order")
	if err != nil {
		return Page[*Order]{}, err
	}
	if q.ClientID != "" {
		s.and("client_id = ?", q.ClientID)
	}
	return page(v, q, s, func(id int64) (*Order, error) {
		o, err := v.order(msg.OrderID(id), func(*Order) {})
		if err == nil && (o == nil || !o.SeenBy(q.User)) { // an index has no checksum
			err = errMissing
		}
		return o, err
	})
}

// History returns an order with a page of its changes, oldest first, or nil if the user may see no such order.
func (v *View) History(q *Query, id msg.OrderID) (*Order, Page[Change], error) {
	var p Page[Change]
	o, err := v.order(min(id, mostID), func(o *Order) {
		switch {
		case Cursor(o.Changes) <= q.After:
		case len(p.Rows) < q.Limit:
			p.Rows = append(p.Rows, o.Last)
		default:
			p.Next = q.After + Cursor(q.Limit)
		}
	})
	if err != nil || o == nil || !o.SeenBy(q.User) {
		return nil, Page[Change]{}, err
	}
	return o, p, nil
}

// Trades lists each side of a trade that the user may see.
func (v *View) Trades(q *Query) (Page[*Trade], error) {
	return tradePage(v, q, "1", func(t *Trade) (*Trade, error) { return t, nil })
}

// Confirmations is Trades with all terms. It leaves out a spread's own trade, whose legs are the swaps.
func (v *View) Confirmations(q *Query) (Page[*Confirmation], error) {
	known := terms{session: v.session, versions: map[definitionKey][]definition{}}
	return tradePage(v, q, "swap", func(t *Trade) (*Confirmation, error) {
		c := known.confirm(t)
		return c, known.err
	})
}

func tradePage[T any](v *View, q *Query, condition string, finish func(*Trade) (T, error)) (Page[T], error) {
	s, err := v.search(q, "trades", "2 * first_trade")
	if err != nil {
		return Page[T]{}, err
	}
	if s.and(condition); q.Trade != 0 {
		s.and("id BETWEEN ? AND ?", sideOf(min(q.Trade, mostID), msg.SideBuy), sideOf(min(q.Trade, mostID), msg.SideSell))
	}
	return page(v, q, s, func(id int64) (none T, _ error) {
		t, err := v.seenSide(q.User, sideID(id))
		if err != nil {
			return none, err
		}
		return finish(t)
	})
}

func (v *View) seenSide(u *directory.User, id sideID) (*Trade, error) {
	t, err := v.side(id)
	if err == nil && (t == nil || !t.SeenBy(u)) {
		err = errMissing
	}
	return t, err
}

// A Review is a request that the operator look at a trade.
type Review struct {
	Trade *Trade // the side that asked
	Index int    // in its Revisions
}

// Reviews lists the requests by the date on which they were made, for a user who sees every account.
func (v *View) Reviews(q *Query) (Page[Review], error) {
	s := &search{table: "revisions INDEXED BY reviews", where: []string{"review"}}
	if q.From != nil {
		s.and("date >= ?", *q.From)
	}
	if q.To != nil {
		s.and("date <= ?", *q.To)
	}
	s.and("?", seesAll(q.User))
	return page(v, q, s, func(id int64) (r Review, _ error) {
		var side sideID
		err := v.each(func(rows *sql.Rows) error { return scan(rows, &side, &r.Index) },
			"SELECT trade_id, (SELECT count(*) FROM revisions WHERE trade_id = r.trade_id AND id < r.id) FROM revisions r WHERE id = ?", id)
		if err == nil {
			r.Trade, err = v.seenSide(q.User, side)
		}
		return r, err
	})
}
