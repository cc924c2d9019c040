package rest

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/openapi"
)

// refusalKinds gives each status but 200 its meaning, its reasons if they are few, and any header.
var refusalKinds = map[int]struct{ meaning, reasons, header string }{
	400: {"The request cannot be read.", "malformed", ""},
	401: {"The secret is missing or wrong, or the address is not among the user's sources.", "unauthorized", fasthttp.HeaderWWWAuthenticate},
	403: {"The role or the account is out of the user's reach.", "not_permitted", ""},
	404: {"There is no such thing that the user may see.",
		"not_found unknown_symbol unknown_account unknown_firm unknown_user unknown_order unknown_deal unknown_cycle no_clearing", ""},
	408: {"The request did not arrive in time.", "timeout", ""},
	409: {"The venue is not set up for this, or the node asked for cannot lead.", "no_cluster cannot_hand_over no_register", ""},
	410: {"It was too long ago.", "unknown_event answer_forgotten", ""},
	413: {"The body is over its limit.", "too_large", ""},
	422: {"The write was refused, for one of the venue's reasons, which the schema ReasonEnum lists, or for one of the route's own, such as idempotency_key_reused.", "", ""},
	429: {"The user or the address is over a limit. Nothing was done.", "rate_limit locked_out too_many_streams", fasthttp.HeaderRetryAfter},
	431: {"The request line and the headers are over their limit.", "too_large", ""},
	500: {"A file cannot be read.", "damaged", ""},
	503: {"This node cannot serve it now. After unavailable, a write may have taken effect: send it again with the same Idempotency-Key.",
		"unavailable standby register_behind", fasthttp.HeaderRetryAfter},
}

// impliedRefusals returns the statuses that follow from a route's method, path and roles.
func impliedRefusals(r *route) []int {
	statuses := []int{400, 408, 431, 503}
	if r.roles != nil {
		statuses = append(statuses, 401, 429)
	}
	if r.roles != nil && len(r.roles) < len(anyUser) {
		statuses = append(statuses, 403)
	}
	if r.method != fasthttp.MethodGet {
		return append(statuses, 413, 422)
	}
	if strings.Contains(r.path, "{name}") {
		statuses = append(statuses, 404)
	}
	return statuses
}

func responseName(status int) string {
	return strings.ReplaceAll(fasthttp.StatusMessage(status), " ", "")
}

func describeRefusals(c *openapi.Catalog) map[string]openapi.Response {
	c.Of(reflect.TypeFor[msg.Reason]())
	reasons := c.Schemas["ReasonEnum"]
	for n := msg.Reason(1); int(n) < len(reasons.Enum); n++ {
		reasons.Description += fmt.Sprintf("- `%v`: %s\n", n, n.Meaning())
	}
	c.Schemas["ReasonEnum"] = reasons

	all := map[string]openapi.Response{responseName(fasthttp.StatusNotModified): {Description: "The file has the ETag in If-None-Match."}}
	for status, kind := range refusalKinds {
		body := openapi.Object()
		body.Add("reason", openapi.Choice(strings.Fields(kind.reasons)...).Meaning("For programs."), true)
		body.Add("message", anyText.Meaning("For people."), true)
		if status == fasthttp.StatusServiceUnavailable {
			body.Add("leader", anyText.Meaning("In a cluster, the leader's address, or empty if it is not known."), false)
		}
		response := openapi.Response{Description: kind.meaning, Content: asJSON(body)}
		if kind.header != "" {
			response.Headers = map[string]openapi.Parameter{kind.header: {Schema: anyText}}
		}
		all[responseName(status)] = response
	}
	return all
}
