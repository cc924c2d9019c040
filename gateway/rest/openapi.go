package rest

import (
	"encoding/json"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/openapi"
	"github.com/outcry/outcry/internal/version"
)

const openAPIPath = "/v1/openapi.json"

const introduction = "Outcry's HTTP gateway. docs/http.md in its repository has the rules behind each route.\n\n" +
	"- Prices, sizes and money are decimals. They are answered as strings, and read exactly from strings or numbers.\n" +
	"- A field with no value is left out, and an answer may gain fields. An unknown field in a request is an error.\n" +
	"- `x-roles` lists who may use an operation. Each reaches only its own firm's business.\n" +
	"- Percent-encode names in a path: `EUR%2FUSD`. Every `GET` takes `HEAD` too."

func (s *Server) getOpenAPI(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	markJSON(r.RequestCtx)
	r.Response.SetBodyRaw(s.openAPI())
	return nil
}

// An operation is what a route's description needs besides the route itself.
type operation struct {
	route   string // the method and the path, with its {name} as a key of terms
	summary string
	// query and takes name the URL's arguments and the body's fields, as formOf reads them.
	query, takes string
	orFile       string // the media type of a file that may stand for the body
	gives        shape
	also         []int // statuses that the method and the roles do not imply
}

// A shape is the body of an answer.
type shape func(*openapi.Catalog) openapi.Content

func asJSON(s openapi.Schema) openapi.Content {
	return openapi.Content{"application/json": {Schema: s}}
}

func one[T any](c *openapi.Catalog) openapi.Content { return asJSON(c.Of(reflect.TypeFor[T]())) }

// listOf is an object with a list under a name, and perhaps some optional text.
func listOf[T any](name string, optional ...string) shape {
	return func(c *openapi.Catalog) openapi.Content {
		s := openapi.Object()
		s.Add(name, c.Of(reflect.TypeFor[[]T]()), true)
		for _, field := range optional {
			s.Add(field, openapi.Typed("string"), false)
		}
		return asJSON(s)
	}
}

func pageOf[T any](name string) shape { return listOf[T](name, "next") }

// textOf adds media types that are not JSON to a shape, which may be nil.
func textOf(besides shape, types ...string) shape {
	return func(c *openapi.Catalog) openapi.Content {
		content := openapi.Content{}
		if besides != nil {
			content = besides(c)
		}
		for _, t := range types {
			content[t] = openapi.Media{Schema: openapi.Typed("string")}
		}
		return content
	}
}

// An eventKind is a name that a stream's events may have, and their data. Several may share a name.
type eventKind struct {
	name string
	data reflect.Type
}

func eventOf[T any](name string) eventKind { return eventKind{name, reflect.TypeFor[T]()} }

// streamOf describes a stream as the array of its events, for want of a way of OpenAPI 3.1's own.
func streamOf(kinds ...eventKind) shape {
	return func(c *openapi.Catalog) openapi.Content {
		var events openapi.Schema
		for _, kind := range slices.Concat(kinds, []eventKind{eventOf[problem]("end")}) {
			s := openapi.Object()
			s.Add("id", openapi.Typed("string"), false)
			s.Add("event", openapi.Choice(kind.name), true)
			s.Add("data", c.Of(kind.data), true)
			events.AnyOf = append(events.AnyOf, s)
		}
		return openapi.Content{eventStream: {Schema: openapi.List(events).Meaning("Server-sent events, without end. Each one's data is a line of JSON.")}}
	}
}

var pathTerm = regexp.MustCompile(`\{\w+\}`)

// describe makes the OpenAPI document.
func describe() []byte {
	catalog := openapi.NewCatalog(map[reflect.Type]openapi.Schema{
		reflect.TypeFor[msg.Bool](): openapi.Typed("boolean"), reflect.TypeFor[msg.Time](): moment,
	}, "rest", "msg")
	d := openapi.Document{
		OpenAPI: openapi.Version, Info: openapi.Info{Title: "Outcry", Version: version.Number(), Description: introduction},
		Paths: map[string]map[string]*openapi.Operation{},
		Components: openapi.Components{
			Schemas: catalog.Schemas, Parameters: sharedHeaders, Responses: describeRefusals(catalog),
			SecuritySchemes: map[string]openapi.SecurityScheme{"secret": {Type: "http", Scheme: "bearer", Description: "A user's secret."}},
		},
	}
	for _, tag := range slices.Sorted(maps.Keys(operations)) {
		for _, o := range operations[tag] {
			method, path, _ := strings.Cut(o.route, " ")
			at := slices.IndexFunc(routes, func(r route) bool { return r.method == method && r.path == pathTerm.ReplaceAllString(path, "{name}") })
			if d.Paths[path] == nil {
				d.Paths[path] = map[string]*openapi.Operation{}
			}
			d.Paths[path][strings.ToLower(method)] = o.describe(&routes[at], tag, catalog)
		}
	}
	text, _ := json.Marshal(d) // all of its types encode
	return text
}

func (o *operation) describe(r *route, tag string, catalog *openapi.Catalog) *openapi.Operation {
	d := &openapi.Operation{
		ID: o.id(), Tags: []string{tag}, Summary: o.summary, Description: "Needs no secret.", Security: []map[string][]string{},
		Parameters: o.parameters(r), Body: o.body(),
		Responses: map[string]openapi.Response{"200": {Description: "Done.", Content: o.gives(catalog)}},
	}
	if r.roles != nil {
		d.Roles = slices.Sorted(slices.Values(showAll(r.roles, msg.Role.String)))
		d.Description, d.Security = "For the roles "+strings.Join(d.Roles, ", ")+".", []map[string][]string{{"secret": {}}}
	}
	if slices.Contains(aboutTheNode, r.path) {
		d.Description += " A standby answers too."
	}
	for _, status := range slices.Concat(impliedRefusals(r), o.also) {
		d.Responses[strconv.Itoa(status)] = openapi.Response{Ref: openapi.Ref("responses", responseName(status))}
	}
	return d
}

var notALetter = regexp.MustCompile(`[^a-z]+`)

// id makes getAccountsByAccountOrders of GET /v1/accounts/{account}/orders.
func (o *operation) id() string {
	words := strings.Fields(notALetter.ReplaceAllString(strings.NewReplacer("/v1", "", "{", "by ").Replace(strings.ToLower(o.route)), " "))
	if len(words) == 1 {
		words = append(words, "index")
	}
	return words[0] + strings.Join(showAll(words[1:], openapi.Title), "")
}

// unkeyed are the writes that ignore an Idempotency-Key.
var unkeyed = []string{"/v1/snapshot", "/v1/cluster/handover", "/v1/clock"}

func (o *operation) parameters(r *route) (list []openapi.Parameter) {
	add := func(in, name string, s openapi.Schema) {
		s.Type = s.Type[:1] // a URL has only text
		list = append(list, openapi.Parameter{Name: name, In: in, Description: s.Description, Required: in == "path", Schema: s.Meaning("")})
	}
	if name := strings.Trim(pathTerm.FindString(o.route), "{}"); name != "" {
		add("path", name, termNamed(name))
	}
	query := formOf(o.query).Properties
	for _, name := range slices.Sorted(maps.Keys(query)) {
		add("query", name, query[name])
	}
	if r.method != fasthttp.MethodGet && !slices.Contains(unkeyed, r.path) {
		list = append(list, openapi.Parameter{Ref: openapi.Ref("parameters", "IdempotencyKey")})
	}
	if slices.Contains(o.also, fasthttp.StatusGone) && r.method == fasthttp.MethodGet { // only a stream that resumes can be gone
		list = append(list, openapi.Parameter{Ref: openapi.Ref("parameters", "LastEventID")})
	}
	return list
}

func (o *operation) body() *openapi.Body {
	if body := oddBodies[o.takes]; body != nil || o.takes == "" {
		return body
	}
	fields, optional := strings.CutPrefix(o.takes, mayBeEmpty)
	body := &openapi.Body{Required: !optional, Content: asJSON(formOf(fields))}
	if o.orFile != "" {
		body.Content[o.orFile] = openapi.Media{Schema: anyText}
	}
	return body
}
