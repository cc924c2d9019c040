package rest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/register"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

// A revisionForm is what the body of one revision may hold, besides why.
type revisionForm struct {
	revision msg.Revision
	needs    string
	optional []string
	grounds  []msg.Ground
}

var revisionRoutes = []route{
	revisionForm{revision: msg.RevisionReview, optional: []string{"found_at"}, grounds: []msg.Ground{msg.GroundSystemError}}.route(traders...),
	revisionForm{revision: msg.RevisionBust}.route(operators...),
	revisionForm{revision: msg.RevisionVoid}.route(operators...),
	revisionForm{revision: msg.RevisionAdjust, needs: "price"}.route(operators...),
	revisionForm{revision: msg.RevisionBrokerCancel, grounds: []msg.Ground{
		msg.GroundLimitExceeded, msg.GroundClientNotAuthorised, msg.GroundProductNotAuthorised,
	}}.route(msg.RolePrimeBroker),
	revisionForm{revision: msg.RevisionReject, grounds: []msg.Ground{msg.GroundLegOrder}}.route(msg.RoleClearing, msg.RoleOperator),
	revisionForm{revision: msg.RevisionResubmit}.route(append([]msg.Role{msg.RoleClearing}, traders...)...),
	revisionForm{revision: msg.RevisionCorrect, optional: []string{"price", "qty", "buy_account", "sell_account"}}.route(operators...),
	revisionForm{revision: msg.RevisionAllocate, optional: []string{"side"}}.route(traders...),
}

func (f revisionForm) route(roles ...msg.Role) route {
	path := "/v1/trades/{name}/" + strings.ReplaceAll(f.revision.String(), "_", "-")
	return route{fasthttp.MethodPost, path, roles, func(s *Server, r *request) *problem { return s.revise(r, f) }}
}

// A revising is a revision's body, read as far as that can be done without the trade.
type revising struct {
	content fields
	parts   []fields

	why        msg.Text
	ground     msg.Ground
	foundAt    msg.Time
	side       msg.Side
	price, qty unit.Number
	partQtys   []unit.Number
}

func (f revisionForm) read(r *request) (v *revising, p *problem) {
	if _, p := r.query(); p != nil {
		return nil, p
	}
	v, list := new(revising), ""
	if f.revision == msg.RevisionAllocate {
		list = "parts"
	}
	var err error
	if len(r.PostBody()) > 0 {
		v.content, v.parts, err = parseBody(r.PostBody(), list)
	}
	if err = cmp.Or(err, f.check(v)); err == nil {
		err = cmp.Or(v.parseValues(), v.parseGround(f.grounds), v.parseParts())
	}
	if err != nil {
		return nil, malformed("%v", err)
	}
	if f.revision == msg.RevisionVoid {
		v.ground = msg.GroundSystemError
	}
	v.why, p = reasonGiven(v.content)
	return v, p
}

func (f revisionForm) check(v *revising) error {
	needed := strings.Fields(f.needs)
	known := slices.Concat(needed, f.optional, []string{"why"})
	if f.grounds != nil {
		known = append(known, "ground")
	}
	switch err := cmp.Or(v.content.only(known...), v.content.need(needed...)); {
	case err != nil:
		return err
	case f.revision == msg.RevisionCorrect && !slices.ContainsFunc(f.optional, v.content.has):
		return fmt.Errorf("there is nothing to correct; give any of %s", strings.Join(f.optional, ", "))
	case f.revision == msg.RevisionAllocate && (len(v.parts) == 0 || len(v.parts) > msg.MaxParts):
		return fmt.Errorf("parts must list from 1 to %d accounts, each with its qty", msg.MaxParts)
	case f.revision == msg.RevisionReview && v.content.has("ground") != v.content.has("found_at"):
		return errors.New("the ground system_error and found_at, when it was found, go together")
	}
	return nil
}

func (v *revising) parseValues() (err error) {
	if v.content.has("found_at") {
		if v.foundAt, err = parseMoment(v.content["found_at"]); err != nil {
			return fmt.Errorf("found_at %w", err)
		}
	}
	if v.content.has("side") {
		if v.side, err = parseSide(v.content["side"]); err != nil {
			return fmt.Errorf("side %w", err)
		}
	}
	if v.price, err = v.content.number("price"); err == nil {
		v.qty, err = v.content.number("qty")
	}
	return err
}

func (v *revising) parseGround(allowed []msg.Ground) error {
	words := showAll(allowed, msg.Ground.String)
	if at := slices.Index(words, strings.ToLower(v.content["ground"])); at >= 0 {
		v.ground = allowed[at]
	} else if v.content.has("ground") {
		return fmt.Errorf("ground %s is not one of %s", textfile.Quote(v.content["ground"]), strings.Join(words, ", "))
	}
	return nil
}

func (v *revising) parseParts() error {
	named := map[string]bool{}
	for i, part := range v.parts {
		qty, err := part.number("qty")
		if err = cmp.Or(part.only("account", "qty"), part.need("account", "qty"), err); err != nil {
			return fmt.Errorf("parts[%d]: %w", i, err)
		}
		if named[part["account"]] {
			return fmt.Errorf("parts[%d]: the account %s is given twice", i, textfile.Quote(part["account"]))
		}
		named[part["account"]], v.partQtys = true, append(v.partQtys, qty)
	}
	return nil
}

func (s *Server) revise(r *request, f revisionForm) *problem {
	id, p := serial("the trade's number", r.name)
	if p != nil {
		return p
	}
	v, p := f.read(r)
	if p != nil {
		return p
	}
	sent := false
	a, p := s.write(r, func(b *msg.Commands) *problem {
		var facts *register.Facts
		if p := s.readRegister(r, func(view *register.View) (err error) {
			facts, err = view.Facts(r.user, s.Directory, msg.TradeID(id), f.revision)
			return err
		}); p != nil {
			return p
		}
		sent = true
		return s.appendRevision(r, b, v, facts)
	}, append([]fields{v.content}, v.parts...)...)
	if p != nil {
		return p
	}
	body := s.revisedJSON(r, a)
	if reply(r.RequestCtx, body); sent && f.revision != msg.RevisionAllocate {
		line := []any{"user", r.user.Name.String(), "revision", f.revision.String(), "trade", id}
		for _, name := range slices.Sorted(maps.Keys(v.content)) {
			line = append(line, name, v.content[name])
		}
		s.Log.Info("revision", line...)
	}
	return nil
}

func (s *Server) appendRevision(r *request, b *msg.Commands, v *revising, facts *register.Facts) *problem {
	if facts == nil {
		r.refuse(b, msg.ReviseID, 0, msg.ReasonUnknownTrade)
		return nil
	}
	m := facts.Command
	m.Why, m.Ground, m.FoundAt = v.why, v.ground, v.foundAt
	if m.Revision == msg.RevisionAllocate {
		if m.Side = cmp.Or(v.side, s.bunchedSide(r, &facts.Trades[0])); m.Side == msg.SideNone {
			return malformed("side is needed, since both sides are bunched accounts of this user's")
		}
	}
	parts, why := s.countRevision(&m, v, &facts.Named)
	if len(facts.Trades) > msg.MaxLegs {
		why = msg.ReasonIsPackage
	}
	if why != msg.ReasonNone {
		r.refuse(b, msg.ReviseID, 0, why).Contract = facts.Named.Contract
	} else {
		*b.Revise(r.party(), facts.Trades, parts) = m
	}
	return nil
}

// bunchedSide chooses the side to allocate. Where neither will do, the venue refuses the user's own for the right cause.
func (s *Server) bunchedSide(r *request, t *msg.ReviseTrade) msg.Side {
	rank := func(id msg.AccountID) msg.Bool {
		a := s.Directory.Accounts.ByID(id)
		return msg.BoolOf(r.user.Trades(a)) * (1 + a.Bunched)
	}
	switch buy, sell := rank(t.BuyAccount), rank(t.SellAccount); {
	case sell > buy:
		return msg.SideSell
	case sell > 1:
		return msg.SideNone
	}
	return msg.SideBuy
}

// countRevision gives a command its ticks, lots and accounts.
func (s *Server) countRevision(m *msg.Revise, v *revising, t *msg.ReviseTrade) (parts []msg.RevisePart, why msg.Reason) {
	c := s.Directory.Contracts.ByID(t.Contract)
	note := func(off *ticket.StepError) {
		if off != nil {
			why = cmp.Or(why, off.Reason)
		}
	}
	// The command takes zero for "as it was", which no value that was given may pass for.
	size := func(n unit.Number) msg.Lots {
		lots, off := ticket.LotsOf(c, "qty", n)
		if note(off); lots <= 0 {
			why = cmp.Or(why, msg.ReasonBadQty)
		}
		return lots
	}
	account := func(name string) msg.AccountID {
		id := s.accountID(name)
		if id == 0 && name != "" {
			why = cmp.Or(why, msg.ReasonUnknownAccount)
		}
		return id
	}
	if m.Price = t.Price; v.content.has("price") {
		var off *ticket.StepError
		m.Price, off = ticket.TicksOf(c, "price", v.price)
		note(off)
	}
	if v.content.has("qty") {
		m.Qty = size(v.qty)
	}
	m.BuyAccount, m.SellAccount = account(v.content["buy_account"]), account(v.content["sell_account"])
	for i, part := range v.parts {
		parts = append(parts, msg.RevisePart{Qty: size(v.partQtys[i]), Account: account(part["account"])})
	}
	return parts, why
}

type revisedJSON struct {
	Revision msg.Revision  `json:"revision"`
	Status   string        `json:"status" enum:"done requested awaiting_consent"`
	Trades   []msg.TradeID `json:"trades"`
	Fills    []bookedJSON  `json:"fills,omitempty"`
}

// revisedJSON takes only numbers from the repeated command, which names both sides.
func (s *Server) revisedJSON(r *request, a *answer) revisedJSON {
	body := revisedJSON{Revision: a.echo.Revise().Revision, Status: "done"}
	for _, t := range a.echo.ReviseTrades() {
		if t.Undone == msg.BoolFalse || body.Revision == msg.RevisionResubmit {
			body.Trades = append(body.Trades, t.Trade)
		}
	}
	switch {
	case a.deal != nil:
		body.Fills = s.fillsOf(a.deal, func(e *msg.Booked) bool { return r.user.Sees(s.Directory.Accounts.ByID(e.Account)) })
	case body.Revision == msg.RevisionReview:
		body.Status = "requested"
	case body.Revision == msg.RevisionResubmit:
		body.Status = "awaiting_consent"
	}
	return body
}
