package rest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"strings"
	"testing"
)

func TestMalformedOrdersAreExplainedAndNeverJournaled(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	before := g.venue.Seq()
	for body, cause := range map[string]string{
		``:                                   "must be a JSON object",
		`[]`:                                 "must be a JSON object",
		`id=1&side=buy`:                      "must be a JSON object",
		`{"id":"1"`:                          "not closed",
		`{"id":"1",}`:                        "not valid JSON",
		`{"id":"1"}{}`:                       "goes on after",
		`{"id":"1","id":"2"}`:                "given twice",
		`{"id":` + strings.Repeat("[", 5000): "must be a string",
		"{\"id\":\"\xff\"}":                  "not UTF-8",
		`{}`:                                 "id is missing",
		`{"id":"1","quantity":1}`:            "did you mean qty",
		`{"id":"1","side":"buy","qty":1}`:    "needs a price",
		`{"action":"tick"}`:                  "its own clock",
		`{"id":"1","side":"buy","price":1,"qty":1}`:                "symbol is needed",
		order("1", "up", "1", 1):                                   "side",
		order("1", "buy", "1,5", 1):                                "not a decimal",
		order("1", "buy", "1e900000000", 1):                        "out of range",
		order(strings.Repeat("x", 37), "buy", "1", 1):              "the limit is 36",
		order("1", "buy", "1", 1, `"time":"2030-01-01T00:00:00Z"`): "its own clock",
	} {
		g.do("alpha", post, body).want(400, `{"reason":"malformed","message":"`, cause)
	}
	g.do("desk", post, order("1", "buy", "1", 1)).want(400, "account is needed")
	if after := g.venue.Seq(); after != before {
		t.Errorf("%d commands were journaled", after-before)
	}
}

func TestOversizedRequestsAreRefusedBeforeTheyArrive(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const head = "POST /v1/orders HTTP/1.1\r\nHost: venue\r\n"
	g.send(head + "Content-Length: 1000000000\r\n\r\n")[0].want(413, `"reason":"too_large"`, "65536 bytes")
	g.send(head + "Transfer-Encoding: chunked\r\n\r\nfffffff\r\n")[0].want(413, `"reason":"too_large"`)
	g.send(head + "Padding: " + strings.Repeat("x", maxHeaderBytes))[0].want(431, `"reason":"too_large"`)
	g.send("not HTTP at all\r\n\r\n")[0].want(400, `"reason":"malformed"`)

	body := order("1", "buy", "1", 1)
	body += strings.Repeat(" ", maxBodyBytes-len(body))
	g.do("alpha", post, body+" ").want(413)
	g.do("alpha", post, body).want(200)
}

func TestPlainNumbersAreReadExactly(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", post, "\uFEFF"+`{"symbol":"XBT","id":"1","side":"buy","price":0.29,"qty":9007199254740993}`).want(200)
	g.wantBids(`{"price":"0.29","qty":"9007199254740993"}`)
}

// FuzzParseFields compares parseFields with decoding the whole body at once.
func FuzzParseFields(f *testing.F) {
	for _, seed := range []string{
		order("1", "buy", "1.5", 2), `{"a":1e900000000,"b":true,"c":null}`, "\uFEFF{}", `{"a":1,"\u0061":2}`, `{"a":[1]}`, `{"a":"\ud800"} x`, `{"a":1,}`, `{"a"}`, `{1:2}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		got, err := parseFields(body)
		if err != nil {
			return
		}
		plain := bytes.TrimPrefix(bytes.Clone(body), []byte("\uFEFF"))
		clear(body) // the fields must own their memory
		var whole map[string]any
		in := json.NewDecoder(bytes.NewReader(plain))
		in.UseNumber()
		if !json.Valid(plain) || in.Decode(&whole) != nil {
			t.Fatalf("%q was accepted", plain)
		}
		want := fields{}
		for name, value := range whole {
			if want[name] = ""; value != nil {
				want[name] = fmt.Sprint(value)
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("%q gave %q, want %q", plain, got, want)
		}
	})
}
