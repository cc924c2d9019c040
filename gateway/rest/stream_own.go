package rest

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/internal/textfile"
)

// An eventID is a place in a user's events: a day, and how many of them lie before.
type eventID struct {
	day   string
	fills stream.Seq
}

func (id eventID) String() string { return fmt.Sprintf("%s-%d", id.day, id.fills) }

func parseEventID(text string) (eventID, error) {
	day, number, _ := strings.Cut(text, "-")
	fills, err := strconv.ParseUint(number, 10, 63)
	if err != nil || len(day) != len("20060102") || strings.Trim(day, "0123456789") != "" {
		return eventID{}, fmt.Errorf("%s is not an event id such as 20261221-17, or start", textfile.Quote(text))
	}
	return eventID{day, stream.Seq(fills)}, nil
}

func (s *Server) streamFills(r *request) *problem  { return s.streamOwn(r, false) }
func (s *Server) streamEvents(r *request) *problem { return s.streamOwn(r, true) }

// streamOwn sends a user's trades and what becomes of them, and with all its deals and alerts too.
func (s *Server) streamOwn(r *request, all bool) *problem {
	args, p := r.query("after")
	if p != nil {
		return p
	}
	// A client that reconnects sends its first URL again, so the header wins.
	day, from, p := s.resume(r.party(), cmp.Or(string(r.Request.Header.Peek("Last-Event-ID")), args["after"]))
	if p != nil {
		return p
	}
	return s.stream(r, func() (source, *problem) {
		f := &fillSource{server: s, user: r.user, party: r.party(), all: all}
		return f, f.follow(day, from)
	})
}

// resume returns the first fill to send, which is 0 for the next new one.
func (s *Server) resume(party msg.Party, after string) (*stream.Day, stream.Seq, *problem) {
	switch after {
	case "":
		return s.Streams.Today(), 0, nil
	case "start":
		return s.Streams.Today(), 1, nil
	}
	id, err := parseEventID(after)
	if err != nil {
		return nil, 0, malformed("%v", err)
	}
	day := s.Streams.Day(id.day)
	if day == nil || id.fills >= day.Of(party).Next() {
		return nil, 0, unknownEvent(id)
	}
	return day, id.fills + 1, nil
}

func unknownEvent(id eventID) *problem {
	return &problem{fasthttp.StatusGone, "unknown_event", fmt.Sprintf("%v is not among the events of today and the day before; use after=start for all of today's", id)}
}

// A fillSource has the events that one user may see, day after day.
type fillSource struct {
	server *Server
	user   *directory.User
	party  msg.Party
	all    bool // not only trades

	day    *stream.Day
	cursor *stream.Cursor
	placed bool // the client has had an id of this day
}

func (f *fillSource) ready() <-chan struct{} { return f.cursor.Ready }
func (f *fillSource) close()                 { f.cursor.Close() }

func (f *fillSource) follow(day *stream.Day, from stream.Seq) *problem {
	cursor, err := day.Of(f.party).Follow(from)
	if err != nil {
		return unavailable(err)
	}
	if f.cursor != nil {
		f.close()
	}
	f.day, f.cursor, f.placed = day, cursor, false
	return nil
}

func (f *fillSource) send(out *bufio.Writer) *problem {
	id := eventID{f.day.Name, f.cursor.Next() - 1}
	if !f.placed { // so that a client which drops before its first fill misses none
		fmt.Fprintf(out, "id: %v\n\n", id)
		f.placed = true
	}
	records, err := f.cursor.Read()
	if errors.Is(err, io.EOF) {
		// Today is read first: if this day is still kept after that, no other lies between them.
		if today := f.server.Streams.Today(); f.server.Streams.Day(id.day) != nil {
			return f.follow(today, 1)
		}
		return unknownEvent(id)
	}
	if err != nil {
		return unavailable(err)
	}
	for m := range records.All() {
		if id.fills++; f.shows(m) {
			fmt.Fprintf(out, "id: %v\n", id)
			f.server.writeOwn(out, m)
		}
		f.cursor.Nudge() // more pages may follow
	}
	return nil
}

// shows is false for an account that has been taken from the user since.
func (f *fillSource) shows(m msg.Message) bool {
	names := f.server.Directory
	switch m.Template() {
	case msg.FilledID:
		return f.user.Sees(names.Accounts.ByID(m.Filled().Account))
	case msg.LegFilledID:
		return f.user.Sees(names.Accounts.ByID(m.LegFilled().Account))
	case msg.PositionAlertID:
		return f.all && f.user.Sees(names.Accounts.ByID(m.PositionAlert().Account))
	case msg.DealOpenedID, msg.DealNewsID:
		return f.all && names.Hears(f.user, m)
	}
	return names.Hears(f.user, m)
}

func (s *Server) writeOwn(out *bufio.Writer, m msg.Message) {
	switch m.Template() {
	case msg.FilledID:
		e := m.Filled()
		c := s.Directory.Contracts.ByID(e.Contract)
		event(out, "fill", ownFillJSON{
			fillOf(c, e.Trade, e.Price, e.Qty), whoseJSON{e.Time, s.Directory.AccountName(e.Account), e.ClientID.String(), e.Order},
			c.Name, e.Side, c.Qty(e.Filled), c.Qty(e.Open), e.Aggressed,
		})
	case msg.LegFilledID:
		e := m.LegFilled()
		event(out, "leg", ownLegJSON{
			s.legJSON(leg{e.Trade, e.Price, e.Qty, e.Contract, e.Side}), whoseJSON{e.Time, s.Directory.AccountName(e.Account), e.ClientID.String(), e.Order}, e.SpreadTrade,
		})
	case msg.BookedID:
		event(out, "fill", s.bookedJSON(m.Booked()))
	case msg.BrokenDownID:
		event(out, "breakdown", s.breakdownJSON(m.BrokenDown(), m.BrokenDownParts()))
	case msg.RevisedID:
		event(out, "revised", s.ownRevisionJSON(m.Revised()))
	case msg.PositionAlertID:
		event(out, "position_alert", s.alertJSON(m.PositionAlert()))
	case msg.DealOpenedID:
		event(out, "deal", s.dealJSON(m.DealOpened(), m.DealOpenedLegs()))
	case msg.DealNewsID:
		event(out, "deal_news", s.newsJSON(m.DealNews(), m.DealNewsBooks()))
	}
}

type whoseJSON struct {
	Time    msg.Time    `json:"time"`
	Account string      `json:"account"`
	ID      string      `json:"id"`
	Order   msg.OrderID `json:"order"`
}

type ownFillJSON struct {
	fillJSON
	whoseJSON
	Symbol    string   `json:"symbol"`
	Side      msg.Side `json:"side"`
	Filled    string   `json:"filled"`
	Open      string   `json:"open"`
	Aggressed msg.Bool `json:"aggressed"`
}

type ownLegJSON struct {
	legJSON
	whoseJSON
	SpreadTrade msg.TradeID `json:"spread_trade"`
}
