package ctl

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
)

func TestAWatchedBookIsRedrawnOnATerminal(t *testing.T) {
	var served atomic.Bool
	venue := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if served.Swap(true) {
			http.NotFound(w, r)
			return
		}
		fmt.Fprint(w, "event: state\ndata: {\"state\":\"open\"}\n\nevent: prices\ndata: {\"reference_price\":\"1\"}\n\n",
			"event: depth\ndata: {\"asks\":[{\"price\":\"2\",\"qty\":\"7\"}]}\n\n: keep-alive\n\n",
			"event: trade\ndata: {\"trade\":1,\"price\":\"2\",\"qty\":\"7\",\"time\":\"T\",\"aggressor\":\"buy\",\"kind\":\"book\"}\n\n", "event: depth\ndata: {}\n\n")
	}))
	defer venue.Close()
	var out strings.Builder
	var warning string
	c, err := New(Options{URL: venue.URL, Secret: "s", Retry: time.Hour, Out: &out, Redraw: true, Warn: func(text string) { warning = text }})
	if err != nil {
		t.Fatal(err)
	}
	if err := c.WatchBook(t.Context(), "XBT", 1); err == nil || !strings.Contains(warning, "trades may be missed") {
		t.Errorf("the watch ended with %v, after the warning %q", err, warning)
	}
	head := func(reference string) string {
		return "\x1b[H\x1b[JXBT\nstate open\nreference " + reference + "\nQTY  BID  ASK  QTY\n"
	}
	const ask, last = "          2    7\n", "T trade 1: 7@2, aggressor buy\n"
	if diff := cmp.Diff(head("1")+ask+head("2")+ask+last+head("2")+last, out.String()); diff != "" {
		t.Error(diff)
	}
}

func eventsOf(text string) (all []event) {
	_ = readEvents(strings.NewReader(text), func(e event) error { all = append(all, e); return nil }) // it always ends in an error
	return all
}

// FuzzReadEvents checks that a stream cut anywhere gives only events of the whole one.
func FuzzReadEvents(f *testing.F) {
	for cut := range uint(40) {
		f.Add("id: 1\nevent: fill\ndata: {\ndata: }\r\n\r\n: x\n\n", cut)
	}
	f.Fuzz(func(t *testing.T, text string, cut uint) {
		start := text[:cut%uint(len(text)+1)]
		part, whole := eventsOf(strings.TrimSuffix(start, "\r")), eventsOf(text) // a lone CR ends a line too
		if len(part) > len(whole) || len(part) > 0 && !cmp.Equal(part, whole[:len(part)]) && !strings.HasSuffix(start, "\r\r") {
			t.Fatalf("%q gave %q, but %q gave %q", start, part, text, whole)
		}
	})
}

func FuzzPrintable(f *testing.F) {
	for _, seed := range []string{"größe 注文", "\x1b]0;x\a", "\u009b\u202e\U000e0041", "\x9b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got := Printable(text); !utf8.ValidString(got) || strings.ContainsFunc(got, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Cf) }) {
			t.Fatalf("%q gave %q", text, got)
		}
		encoded, _ := json.Marshal(text)
		var before, after string
		if err := errors.Join(json.Unmarshal(encoded, &before), json.Unmarshal([]byte(Printable(string(encoded))), &after)); err != nil || before != after {
			t.Fatalf("as JSON, %q became %q: %v", before, after, err)
		}
	})
}

// FuzzParseQuotes checks that what is accepted is passed on as it was typed.
func FuzzParseQuotes(f *testing.F) {
	for _, seed := range []string{"XBT 5@-1 0 A@B 1@2@3 0@0", "XBT 5@ @1", "XBT"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) {
		words := strings.Split(line, " ")
		quotes, err := ParseQuotes(words)
		if err != nil {
			return
		}
		var again []string
		for _, q := range quotes {
			again = append(again, q["symbol"])
			for _, side := range []string{"bid", "ask"} {
				if again = append(again, q[side+"_qty"]+"@"+q[side+"_price"]); q[side+"_qty"] == "" {
					again[len(again)-1] = "0"
				}
			}
		}
		if diff := cmp.Diff(words, again); diff != "" {
			t.Fatal(diff)
		}
	})
}
