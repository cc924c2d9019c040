package register_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/node/nodetest"
)

// A venue is a node with the file in testdata, used over HTTP.
type venue struct {
	*nodetest.Node
	t          *testing.T
	data, text string
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T) *venue {
	t.Helper()
	t.Parallel()
	return startIn(t, t.TempDir())
}

func startIn(t *testing.T, data string, settings ...string) *venue {
	t.Helper()
	base, err := os.ReadFile("testdata/venue.toml")
	check(t, err)
	text := strings.Join(append(settings, string(base)), "\n")
	return &venue{nodetest.StartIn(t, text, data), t, data, text}
}

// restart makes each pair of edits to the venue file.
func (v *venue) restart(edits ...string) {
	v.t.Helper()
	v.text = strings.NewReplacer(edits...).Replace(v.text)
	v.Node = v.Restart(v.t, v.text)
}

type answer struct {
	t       *testing.T
	request string
	status  int
	body    string
}

// do sends a request, again for as long as the register is behind. It is safe from any goroutine.
func (v *venue) do(user, route, body string, key ...string) answer {
	method, path, _ := strings.Cut(route, " ")
	a := answer{t: v.t, request: user + ": " + route + " " + body, body: `"register_behind"`}
	for strings.Contains(a.body, `"register_behind"`) {
		out, _ := http.NewRequest(method, "http://"+v.Addresses.HTTP+path, strings.NewReader(body))
		out.Header.Set("Authorization", "Bearer "+user+"-test-secret")
		out.Header["Idempotency-Key"] = key
		in, err := http.DefaultClient.Do(out)
		if err != nil {
			return answer{t: v.t, request: a.request, body: err.Error()}
		}
		text, _ := io.ReadAll(in.Body) // a short body fails the caller's check
		_ = in.Body.Close()
		a.status, a.body = in.StatusCode, strings.TrimSpace(string(text))
	}
	return a
}

func (v *venue) get(user, path string) answer {
	v.t.Helper()
	return v.do(user, "GET /v1/"+path, "").want(200)
}

func (v *venue) post(user, path, body string, key ...string) answer {
	return v.do(user, "POST /v1/"+path, body, key...)
}

func (a answer) want(status int, parts ...string) answer {
	a.t.Helper()
	for _, part := range append(parts, "") {
		if a.status != status || !strings.Contains(a.body, part) {
			a.t.Fatalf("%.300s\n got %d %.2000s\nwant %d with %q", a.request, a.status, a.body, status, part)
		}
	}
	return a
}

func (a answer) refused(reason string) {
	a.t.Helper()
	a.want(422, `"reason":"`+reason+`"`)
}

var times, dates = regexp.MustCompile(`20\d\d-\d\d-\d\dT[^"]*`), regexp.MustCompile(`"date":"[^"]*"`)

// is checks a whole body, with T for each time and D for the date.
func (a answer) is(want string) {
	a.t.Helper()
	want = regexp.MustCompile(`\n\s*`).ReplaceAllString(want, "")
	if got := dates.ReplaceAllString(times.ReplaceAllString(a.body, "T"), `"date":"D"`); a.status != 200 || got != want {
		a.t.Errorf("%s\n got %d %s\nwant %s", a.request, a.status, got, want)
	}
}

// rows gives the named fields of each row of the answer's list.
func (a answer) rows(fields string) string {
	a.t.Helper()
	var body map[string]json.RawMessage
	check(a.t, json.Unmarshal([]byte(a.want(200).body), &body))
	var lines []string
	for _, value := range body {
		var list []map[string]any
		if json.Unmarshal(value, &list) != nil {
			continue
		}
		for _, row := range list {
			var cells []string
			for field := range strings.FieldsSeq(fields) {
				if row[field] != nil {
					cells = append(cells, fmt.Sprint(row[field]))
				}
			}
			lines = append(lines, strings.Join(cells, " "))
		}
	}
	return strings.Join(lines, "; ")
}

func (a answer) has(fields, want string) {
	a.t.Helper()
	if got := a.rows(fields); got != want {
		a.t.Errorf("%s\n got %s\nwant %s", a.request, got, want)
	}
}

var traderOf = map[byte]string{'A': "alpha", 'P': "alpha", 'B': "beta", 'G': "gamma"}

func (v *venue) order(account, id, side, symbol, lot string, more ...string) {
	v.t.Helper()
	qty, price, _ := strings.Cut(lot, "@")
	v.post(traderOf[account[0]], "orders", fmt.Sprintf(`{"account":%q,"id":%q,"side":%q,"symbol":%q,"qty":%q,"price":%q%s}`,
		account, id, side, symbol, qty, price, strings.Join(append([]string{""}, more...), ","))).want(200)
}

// trade has an account buy from B1 on the book.
func (v *venue) trade(buyer, symbol, lot string) {
	v.t.Helper()
	v.order("B1", "s", "sell", symbol, lot)
	v.order(buyer, "b", "buy", symbol, lot)
}

// holds checks an account's used credit, and its positions that are not flat.
func (v *venue) holds(account, credit, positions string) {
	v.t.Helper()
	var got []string
	for position := range strings.SplitSeq(v.get("ops", "accounts/"+account).want(200, `"credit_used":"`+credit+`"`).rows("symbol net"), "; ") {
		if !strings.HasSuffix(position, " 0") {
			got = append(got, position)
		}
	}
	if strings.Join(got, "; ") != positions {
		v.t.Errorf("%s has %q, want %q", account, got, positions)
	}
}
