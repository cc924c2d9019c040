package rest

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
)

// Every exchange and event that passes through this package's test clients is held to the OpenAPI document.

// loosely is a header for a request that is spelt in a way that the gateway forgives and the document does not offer.
const loosely = "X-Loose: yes"

// strictDocument allows an object no field that it does not list. The served one leaves room for later versions.
var strictDocument = sync.OnceValue(func() *openapi3.T {
	text := strings.ReplaceAll(string(describe()), `,"additionalProperties":false`, "")
	d, err := openapi3.NewLoader().LoadFromData([]byte(strings.ReplaceAll(text, `"properties":{`, `"additionalProperties":false,"properties":{`)))
	if err != nil {
		panic(err)
	}
	return d
})

// documentedRoutes has the document's operations under the route table's method and path.
var documentedRoutes = sync.OnceValue(func() map[string]*openapi3.Operation {
	all := map[string]*openapi3.Operation{}
	for path, item := range strictDocument().Paths.Map() {
		for method, o := range item.Operations() {
			all[method+" "+pathTerm.ReplaceAllString(path, "{name}")] = o
		}
	}
	return all
})

// documented returns nil if the document has no operation for a request's method and target.
func documented(method, target string) *openapi3.Operation {
	path, _, _ := strings.Cut(target, "?")
	for _, r := range routes {
		if _, ok := r.match(path); ok && r.method == strings.Replace(method, "HEAD", "GET", 1) {
			return documentedRoutes()[r.method+" "+r.path]
		}
	}
	return nil
}

func fits(schema *openapi3.SchemaRef, text string) error {
	var value any
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		return err
	}
	return schema.Value.VisitJSON(value, openapi3.EnableFormatValidation(), openapi3.DisableSchemaErrorDetails())
}

// conform checks an answer, and the request too if that was taken.
func (r response) conform() {
	in, err := http.ReadRequest(bufio.NewReader(strings.NewReader(r.request)))
	if err != nil || r.status == 0 {
		return
	}
	o := documented(in.Method, in.RequestURI)
	if o == nil {
		return
	}
	err = r.answerFits(o, in.Method)
	if r.status == http.StatusOK && in.Header.Get("X-Loose") == "" {
		err = cmp.Or(err, queryFits(o, in), bodyFits(o, in))
	}
	if err != nil {
		r.t.Errorf("%.400q\n got %d %.400s\nthe OpenAPI document differs: %v", r.request, r.status, r.body, err)
	}
}

func (r response) answerFits(o *openapi3.Operation, method string) error {
	answer := o.Responses.Status(r.status)
	if answer == nil {
		return errors.New("it lacks that status")
	}
	if answer.Value.Content == nil && r.body == "" {
		return nil
	}
	kind, _, _ := mime.ParseMediaType(r.header.Get("Content-Type"))
	switch media := answer.Value.Content.Get(kind); {
	case media == nil:
		return fmt.Errorf("it lacks the type %q", kind)
	case kind == "application/json" && method != http.MethodHead:
		return fits(media.Schema, r.body)
	}
	return nil
}

func queryFits(o *openapi3.Operation, in *http.Request) error {
	for name, values := range in.URL.Query() {
		p := o.Parameters.GetByInAndName("query", name)
		if p == nil {
			return fmt.Errorf("it lacks the argument %s", name)
		}
		text, _ := json.Marshal(values[0])
		if p.Schema.Value.Type.Is("integer") {
			text = []byte(values[0])
		}
		if err := fits(p.Schema, string(text)); err != nil {
			return fmt.Errorf("the argument %s: %w", name, err)
		}
	}
	return nil
}

func bodyFits(o *openapi3.Operation, in *http.Request) error {
	text, _ := io.ReadAll(in.Body) // it is in memory
	switch body := strings.TrimPrefix(string(text), "\uFEFF"); {
	case o.RequestBody == nil && (body == "" || body == "{}"), o.RequestBody != nil && body == "" && !o.RequestBody.Value.Required:
	case o.RequestBody == nil:
		return errors.New("it takes no body")
	case o.RequestBody.Value.Content[in.Header.Get("Content-Type")] != nil && in.Header.Get("Content-Type") != "application/json":
	default:
		if err := fits(o.RequestBody.Value.Content["application/json"].Schema, body); err != nil {
			return fmt.Errorf("the request: %w", err)
		}
	}
	return nil
}

// conform checks the lines of one block of a stream, if they are an event.
func (l *listener) conform(lines []string) {
	parts := map[string]string{}
	for _, line := range lines {
		name, value, _ := strings.Cut(line, ": ")
		parts[name] = value
	}
	if parts["event"] == "" {
		return
	}
	method, target, _ := strings.Cut(l.route, " ")
	events := documented(method, target).Responses.Status(http.StatusOK).Value.Content[eventStream].Schema
	if err := fits(events, fmt.Sprintf(`[{"event":%q,"data":%s}]`, parts["event"], parts["data"])); err != nil {
		l.t.Errorf("%s sent %q\nthe OpenAPI document differs: %v", l.route, lines, err)
	}
}
