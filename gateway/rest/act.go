package rest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// actBody reads the body of an operator's act. A missing why is the venue's to refuse.
func (r *request) actBody(known ...string) (content fields, why msg.Text, p *problem) {
	if content, p = r.body(append(known, "why")...); p == nil {
		why, p = reasonGiven(content)
	}
	return content, why, p
}

func reasonGiven(content fields) (why msg.Text, _ *problem) {
	text, given := content["why"]
	if err := textfile.CheckName(strings.TrimSpace(text), len(why)); given && err != nil {
		return why, malformed("why %v", err)
	}
	return msg.TextOf(strings.TrimSpace(text)), nil
}

// changeBody is actBody for an act that keeps whatever it does not name.
func (r *request) changeBody(known ...string) (content fields, why msg.Text, _ *problem) {
	given, p := r.patch()
	if p != nil {
		return nil, why, p
	}
	content, err := flatten(given)
	if err == nil {
		err = content.only(append(known, "why")...)
	}
	switch {
	case err != nil:
		return nil, why, malformed("%v", err)
	case !slices.ContainsFunc(known, content.has):
		return nil, why, malformed("there is nothing to change; give any of %s", strings.Join(known, ", "))
	}
	why, p = reasonGiven(content)
	return content, why, p
}

// flatten writes a patch as a shell would: null and the empty list as none, and any other list with commas.
func flatten(given patch) (fields, error) {
	content := fields{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		values, isList := given[name].([]any)
		switch {
		case name == "why":
			text, isText := given[name].(string)
			if content[name] = text; !isText {
				return nil, fmt.Errorf("why %w", errNotText)
			}
			continue
		case given[name] == nil || isList && len(values) == 0:
			values = []any{none}
		case !isList:
			values = []any{given[name]}
		}
		words := make([]string, len(values))
		for i, value := range values {
			if words[i] = wordOf(value); words[i] == "" {
				return nil, fmt.Errorf("%s needs a value, or %q", textfile.Quote(name), none)
			}
		}
		content[name] = strings.Join(words, ",")
	}
	return content, nil
}

// act is write for an operator. Acts run one at a time, so build may read a setting and change part of it.
func (s *Server) act(r *request, content fields, build func(*msg.Commands) *problem) (*answer, *problem) {
	s.acting.Lock()
	defer s.acting.Unlock()
	return s.write(r, build, content)
}

// loggedActs leaves out the reference rate, which a program feeds all day, and any command whose request can hold a secret.
var loggedActs = []msg.Template{
	msg.SetHaltID, msg.SetPriceLimitsID, msg.SetPositionLimitsID, msg.SetHoursID, msg.SetPriceID, msg.SetExchangeRateID, msg.RestrictID, msg.AnnounceID,
	msg.DeclareDefaultID, msg.ApproveDeliveryID,
}

func (s *Server) logAct(r *request, a *answer, content []fields) {
	if a.echo == nil || !slices.Contains(loggedActs, a.echo.Template()) {
		return
	}
	line := []any{"user", r.user.Name.String(), "route", r.route.method + " " + strings.Replace(r.route.path, "{name}", r.name, 1)}
	for _, part := range content {
		for _, name := range slices.Sorted(maps.Keys(part)) {
			line = append(line, name, part[name])
		}
	}
	s.Log.Info("operator's act", append(line, "orders_cancelled", a.cancelled)...)
}

// inProduct builds a command about the product in the path, which any of its contracts stands for.
func (s *Server) inProduct(r *request, command msg.Template, build func(*msg.Commands, *directory.Contract) *problem) func(*msg.Commands) *problem {
	return func(b *msg.Commands) *problem {
		if c := s.Directory.ListedIn(r.name); c != nil {
			return build(b, c)
		}
		r.refuse(b, command, 0, msg.ReasonUnknownProduct)
		return nil
	}
}

// doneJSON begins the answer to an act on a product.
type doneJSON struct {
	Product   string `json:"product"`
	Cancelled int    `json:"orders_cancelled"`
}
