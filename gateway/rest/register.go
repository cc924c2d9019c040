package rest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/register"
	"github.com/outcry/outcry/internal/textfile"
)

const (
	// registerTimeout bounds the wait for the register and the reading of it, together.
	registerTimeout = 5 * time.Second

	defaultPageRows, maxPageRows = 100, 1000
)

// registerRoutes are those of docs/register.md.
var registerRoutes = slices.Concat([]route{
	{fasthttp.MethodGet, "/v1/history/orders", readers, (*Server).getPastOrders},
	{fasthttp.MethodGet, "/v1/history/orders/{name}", readers, (*Server).getOrderHistory},
	{fasthttp.MethodGet, "/v1/trades", readers, (*Server).getTrades},
	{fasthttp.MethodGet, "/v1/confirmations", readers, (*Server).getConfirmations},
	{fasthttp.MethodGet, "/v1/reviews", operators, (*Server).getReviews},
}, revisionRoutes)

// readRegister gives read a view with every command that has been acknowledged so far.
func (s *Server) readRegister(r *request, read func(*register.View) error) *problem {
	if s.Register == nil {
		return &problem{fasthttp.StatusConflict, "no_register", "this venue keeps no register; its operator can set enabled = true under [register]"}
	}
	if p := s.serving(); p != nil {
		return p
	}
	ctx, cancel := context.WithTimeout(context.Background(), registerTimeout)
	defer cancel()
	switch err := s.Register.Read(ctx, s.Venue.Seq(), read); {
	case err == nil:
		return nil
	case errors.Is(err, register.ErrBehind):
		r.Response.Header.Set(fasthttp.HeaderRetryAfter, "1")
		return &problem{fasthttp.StatusServiceUnavailable, "register_behind", err.Error() + "; nothing was done, so send it again"}
	case ctx.Err() != nil:
		return unavailable(fmt.Errorf("the register was not read within %v; narrow the query by date or account", registerTimeout))
	default:
		s.Log.Error("the register could not be read", "cause", err)
		return unavailable(errors.New("the register could not be read; the venue's log says why"))
	}
}

func serial(name, text string) (uint64, *problem) {
	n, err := strconv.ParseUint(text, 10, 63)
	if err != nil || n == 0 {
		return 0, malformed("%s %s must be a whole number from 1, as the venue gave it", name, textfile.Quote(text))
	}
	return n, nil
}

var listFilters = []string{"date", "from", "to", "sort"}

// pageQuery reads the URL of a list, which takes the given filters.
func (s *Server) pageQuery(r *request, filters ...string) (*register.Query, *problem) {
	args, p := r.query(slices.Concat(filters, []string{"after", "limit"})...)
	if p != nil {
		return nil, p
	}
	q := &register.Query{User: r.user, ClientID: args["id"], Newest: args["sort"] == "newest"}
	if q.Limit, p = r.count("limit", defaultPageRows, maxPageRows); p != nil {
		return nil, p
	}
	if args.has("sort") && !q.Newest && args["sort"] != "oldest" {
		return nil, malformed("sort must be oldest or newest")
	}
	var after, trade uint64
	for name, into := range map[string]*uint64{"after": &after, "trade": &trade} {
		if args.has(name) {
			if *into, p = serial(name, args[name]); p != nil {
				return nil, p
			}
		}
	}
	q.After, q.Trade = register.Cursor(after), msg.TradeID(trade)
	if p := readDates(args, q); p != nil {
		return nil, p
	}
	return q, s.readNames(args, q)
}

func readDates(args fields, q *register.Query) *problem {
	dates := map[string]*msg.Date{}
	for _, name := range []string{"date", "from", "to"} {
		if args.has(name) {
			date, err := calendar.ParseDate(args[name])
			if err != nil {
				return malformed("%s %s: %v", name, textfile.Quote(args[name]), err)
			}
			dates[name] = &date
		}
	}
	switch q.From, q.To = dates["from"], dates["to"]; {
	case args.has("date") && len(dates) > 1:
		return malformed("give either date, or from and to")
	case args.has("date"):
		q.From, q.To = dates["date"], dates["date"]
	case len(dates) == 2 && *q.From > *q.To:
		return malformed("from is after to")
	}
	return nil
}

// readNames takes accounts and contracts that are closed too, since they have a past.
func (s *Server) readNames(args fields, q *register.Query) *problem {
	if args.has("account") {
		account := s.Directory.Accounts.ByName(args["account"])
		if account == nil {
			return refused(fasthttp.StatusNotFound, msg.ReasonUnknownAccount)
		}
		q.Account = account.Account
	}
	if args.has("symbol") {
		c := s.Directory.Contracts.ByName(args["symbol"])
		if c == nil {
			return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
		}
		q.Contract = c.Contract
	}
	return nil
}

// listPage answers with a page of rows under a name.
func listPage[T, J any](s *Server, r *request, name string, find func(*register.View, *register.Query) (register.Page[T], error), show func(T) J, filters ...string) *problem {
	q, p := s.pageQuery(r, slices.Concat(filters, listFilters)...)
	if p != nil {
		return p
	}
	var page register.Page[T]
	entitled := q.Account == 0 || r.user.Sees(s.Directory.Accounts.ByID(q.Account))
	if p := s.readRegister(r, func(v *register.View) (err error) {
		if !entitled {
			entitled, err = v.HasSeen(r.user, q.Account)
		}
		if entitled && err == nil {
			page, err = find(v, q)
		}
		return err
	}); p != nil {
		return p
	}
	if !entitled {
		return refused(fasthttp.StatusForbidden, msg.ReasonNotPermitted)
	}
	body := map[string]any{name: showAll(page.Rows, show)}
	if page.Next != 0 {
		body["next"] = cursorText(page.Next)
	}
	reply(r.RequestCtx, body)
	return nil
}

// cursorText returns "" for zero.
func cursorText(c register.Cursor) string {
	if c == 0 {
		return ""
	}
	return strconv.FormatInt(int64(c), 10)
}

func (s *Server) getPastOrders(r *request) *problem {
	return listPage(s, r, "orders", (*register.View).Orders, s.pastOrderJSON, "account", "symbol", "id")
}

func (s *Server) getTrades(r *request) *problem {
	return listPage(s, r, "trades", (*register.View).Trades, s.pastTradeJSON, "account", "symbol", "trade")
}

func (s *Server) getConfirmations(r *request) *problem {
	return listPage(s, r, "confirmations", (*register.View).Confirmations, s.confirmationJSON, "account", "symbol", "trade")
}

func (s *Server) getReviews(r *request) *problem {
	return listPage(s, r, "reviews", (*register.View).Reviews, s.reviewJSON)
}

type orderHistoryJSON struct {
	pastOrderJSON
	History []changeJSON `json:"history"`
	Next    string       `json:"next,omitempty"`
}

func (s *Server) getOrderHistory(r *request) *problem {
	id, p := serial("the order's number", r.name)
	if p != nil {
		return p
	}
	q, p := s.pageQuery(r)
	if p != nil {
		return p
	}
	var o *register.Order
	var changes register.Page[register.Change]
	if p := s.readRegister(r, func(v *register.View) (err error) {
		o, changes, err = v.History(q, msg.OrderID(id))
		return err
	}); p != nil {
		return p
	}
	if o == nil {
		return &problem{fasthttp.StatusNotFound, msg.ReasonUnknownOrder.String(), "there is no order with that number that this user may see"}
	}
	reply(r.RequestCtx, orderHistoryJSON{s.pastOrderJSON(o), showAll(changes.Rows, func(e register.Change) changeJSON { return s.changeJSON(o, e) }), cursorText(changes.Next)})
	return nil
}
