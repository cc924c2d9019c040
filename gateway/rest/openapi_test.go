package rest

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/google/go-cmp/cmp"
)

// routeNames returns each route's method and path, sorted.
func routeNames() []string {
	return slices.Sorted(slices.Values(showAll(routes, func(r route) string { return r.method + " " + r.path })))
}

func TestAValidOpenAPIDocumentIsServedToAnyoneEvenByAStandby(t *testing.T) {
	t.Parallel()
	served := start(t, "").do("", "GET /v1/openapi.json", "").want(200).body
	startInCluster(t, true).do("", "GET /v1/openapi.json", "").is(200, served)
	d, err := openapi3.NewLoader().LoadFromData([]byte(served))
	check(t, err)
	check(t, d.Validate(t.Context(), openapi3.EnableMultiError()))
}

func TestTheDocumentHasExactlyTheRoutes(t *testing.T) {
	t.Parallel()
	var listed []string
	for _, o := range slices.Concat(slices.Collect(maps.Values(operations))...) {
		listed = append(listed, pathTerm.ReplaceAllString(o.route, "{name}"))
	}
	if diff := cmp.Diff(routeNames(), slices.Sorted(slices.Values(listed))); diff != "" {
		t.Fatalf("operations differs from routes (-routes +operations):\n%s", diff)
	}
	if diff := cmp.Diff(routeNames(), slices.Sorted(maps.Keys(documentedRoutes()))); diff != "" {
		t.Errorf("the document differs from routes (-routes +document):\n%s", diff)
	}
}

func TestTheChecksAgainstTheDocumentCanFail(t *testing.T) {
	t.Parallel()
	book := documented("GET", "/v1/book/XBT").Responses.Status(200).Value.Content["application/json"].Schema
	check(t, fits(book, `{"bids":[{"price":"1","qty":"1"}],"asks":[],"state":"open"}`))
	for _, body := range []string{
		`{"bids":[],"state":"open"}`, `{"bids":null,"asks":[],"state":"open"}`, `{"bids":[],"asks":[],"state":"ajar"}`,
		`{"bids":[{"price":1,"qty":"1"}],"asks":[],"state":"open"}`, `{"bids":[{"price":"1","qty":"1","whose":"A1"}],"asks":[],"state":"open"}`,
		`{"bids":[],"asks":[],"state":"open","until":"noon"}`,
	} {
		if fits(book, body) == nil {
			t.Errorf("%s passes for a book", body)
		}
	}
}

var knownNames = regexp.MustCompile(`"zzz" is not one of ([a-z0-9_, ]+)`)

// namesOffered checks the document's names of fields or arguments against those that a handler offers for an unknown one.
func (r response) namesOffered(documented []string) {
	r.t.Helper()
	var p problem
	_ = json.Unmarshal([]byte(r.body), &p) // any other body offers none
	var offered []string
	if found := knownNames.FindStringSubmatch(p.Message); found != nil {
		offered = strings.Split(found[1], ", ")
	}
	if slices.Sort(offered); r.status != 400 || !slices.Equal(offered, slices.Sorted(slices.Values(documented))) {
		r.t.Errorf("%.60q\n got %d %.300s\nthe document has %v", r.request, r.status, r.body, documented)
	}
}

// offerNoNames are the routes whose handlers do not say which names they know.
var offerNoNames = []string{"POST /v1/orders", "GET /v1/orders/{name}", "DELETE /v1/orders/{name}", "GET /v1/book/{name}", "PUT /v1/accounts/{name}/credit"}

func TestTheDocumentHasEveryFieldAndArgumentThatAHandlerKnows(t *testing.T) {
	g, roles := rehearse(t), roleTable(t)
	for name, o := range documentedRoutes() {
		if slices.Contains(offerNoNames, name) {
			continue
		}
		_, path, _ := strings.Cut(name, " ")
		user, line := "ops", strings.Replace(name, "{name}", "1", 1)
		if admitted := roles[name]; !slices.Contains(admitted, "operator") {
			user = userOfRole[admitted[0]]
		}
		var args []string
		for _, p := range o.Parameters {
			if p.Value.In == "query" {
				args = append(args, p.Value.Name)
			}
		}
		if args != nil {
			g.do(user, line+"?zzz=1", "").namesOffered(args)
		}
		if o.RequestBody == nil {
			continue
		}
		fields, body := maps.Clone(o.RequestBody.Value.Content["application/json"].Schema.Value.Properties), `{"zzz":1}`
		if strings.HasPrefix(path, "/v1/participants/") && fields["name"] != nil { // it is read before the rest
			delete(fields, "name")
			body = `{"name":"NEW","zzz":1}`
		} else if strings.HasPrefix(path, "/v1/participants/") {
			line = strings.NewReplacer("firms/1", "firms/ALPHA", "accounts/1", "accounts/A1", "users/1", "users/alpha").Replace(line)
		}
		if strings.HasSuffix(path, "/allocate") || strings.HasSuffix(path, "/send") { // their lists are read apart
			delete(fields, "parts")
			delete(fields, "sides")
		}
		if len(fields) > 0 {
			g.do(user, line, body).namesOffered(slices.Collect(maps.Keys(fields)))
		}
	}
}
