package rest

import (
	"errors"

	"github.com/outcry/outcry/internal/msg"
)

// stepRules gives each step's fields besides account, those that it needs, and the deal's status after it.
var stepRules = [...]struct {
	known, needed []string
	status        msg.News
}{
	msg.StepQuote:    {[]string{"price", "side", "id"}, []string{"price"}, msg.NewsQuoted},
	msg.StepWithdraw: {[]string{"quote"}, nil, msg.NewsWithdrawn},
	msg.StepPass:     {nil, nil, msg.NewsPassed},
	msg.StepAffirm:   {[]string{"quote", "id"}, nil, msg.NewsTraded},
	msg.StepTarget:   {[]string{"price"}, []string{"price"}, msg.NewsTarget},
	msg.StepRefresh:  {nil, nil, msg.NewsRefresh},
	msg.StepAccept:   {[]string{"quote"}, []string{"quote"}, msg.NewsAccepted},
	msg.StepCancel:   {nil, nil, msg.NewsCancelled},
}

// stepBody reads the deal in the path and a body, which may be left out.
func (r *request) stepBody(deal *msg.DealID, setters []setter, needed ...string) (content fields, p *problem) {
	given := patch{}
	if *deal, p = r.deal(); p != nil {
		return nil, p
	}
	if len(r.PostBody()) > 0 {
		given, p = r.patch()
	} else {
		_, p = r.query()
	}
	if p != nil {
		return nil, p
	}
	content = given.fields()
	return content, given.read(setters, needed...)
}

func stepOf(step msg.Step) func(*Server, *request) *problem {
	return func(s *Server, r *request) *problem { return s.step(r, step) }
}

func (s *Server) step(r *request, step msg.Step) *problem {
	m, rules := msg.StepDeal{DealStep: step}, &stepRules[step]
	readers := map[string]valueReader{
		"price": into(&m.Value, parseValue), "side": into(&m.Side, parseSide),
		"id": into(&m.ClientID, parseClientID), "quote": into(&m.Quote, parseSerial[msg.OfferID]),
	}
	var account string
	setters := []setter{{"account", into(&account, parseWord)}}
	for _, name := range rules.known {
		setters = append(setters, setter{name, readers[name]})
	}
	needed := rules.needed
	if step == msg.StepAffirm && r.aboutRequests() {
		needed = []string{"quote"}
	}
	content, p := r.stepBody(&m.Deal, setters, needed...)
	if p != nil {
		return p
	}
	a, p := s.write(r, func(b *msg.Commands) *problem { return s.translateStep(r, m, account, b) }, content)
	if p != nil {
		return p
	}
	body := stepJSON{dealNumberJSON: r.numbered(m.Deal), Quote: a.deal.done.Quote, Status: rules.status, Until: a.deal.affirmBy}
	if len(a.deal.booked) > 0 {
		// The answer holds both sides' confirmations, and the sender may see only its own.
		provider := msg.BoolOf(step == msg.StepAffirm)
		body.Status, body.Fills = msg.NewsTraded, s.fillsOf(a.deal, func(e *msg.Booked) bool { return e.Provider == provider })
	}
	reply(r.RequestCtx, body)
	return nil
}

func (s *Server) translateStep(r *request, m msg.StepDeal, name string, b *msg.Commands) *problem {
	// The other steps concern a quote or a deal, whose account the venue knows.
	if name != "" || m.DealStep == msg.StepQuote || m.DealStep == msg.StepAffirm && m.Quote == 0 {
		account, p := s.accountNamed(r.user, name)
		if p != nil {
			return p
		}
		if account == nil {
			r.refuse(b, msg.StepDealID, 0, msg.ReasonUnknownAccount).ClientID = m.ClientID
			return nil
		}
		m.Account = account.Account
	}
	*b.StepDeal(r.party()) = m
	return nil
}

type stepJSON struct {
	dealNumberJSON
	Quote  msg.OfferID  `json:"quote,omitzero"`
	Status msg.News     `json:"status"`
	Until  msg.Time     `json:"until,omitzero"`
	Fills  []bookedJSON `json:"fills,omitempty"`
}

// numbered names a deal in the manner of the path.
func (r *request) numbered(id msg.DealID) dealNumberJSON { return numberOf(id, r.aboutRequests()) }

func parseParts(value any) ([]msg.Decimal, error) {
	values, isList := value.([]any)
	if !isList {
		return nil, errors.New("must be a list of decimals, one for each leg")
	}
	return parseEach(values, parseValue)
}

type brokenDownJSON struct {
	dealNumberJSON
	Parts []string `json:"parts"`
}

func (s *Server) postBreakdown(r *request) *problem {
	var deal msg.DealID
	var values []msg.Decimal
	content, p := r.stepBody(&deal, []setter{{"parts", into(&values, parseParts)}}, "parts")
	if p != nil {
		return p
	}
	parts, texts := make([]msg.BreakDownPart, len(values)), make([]string, len(values))
	for i, value := range values {
		parts[i].Value, texts[i] = value, decimalText(value)
	}
	if _, p := s.write(r, func(b *msg.Commands) *problem {
		if len(parts) > msg.MaxLegs { // more might not fit a frame
			return malformed("parts has %d entries, and no deal has more than %d legs", len(parts), msg.MaxLegs)
		}
		b.BreakDown(r.party(), parts).Deal = deal
		return nil
	}, content); p != nil {
		return p
	}
	reply(r.RequestCtx, brokenDownJSON{r.numbered(deal), texts})
	return nil
}
