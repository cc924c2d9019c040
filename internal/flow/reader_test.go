package flow

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"

	"github.com/outcry/outcry/internal/unit"
)

type result struct {
	rows     []Row
	warnings []string
	err      error
}

func readFrom(source io.Reader, o Options) (got result) {
	o.Name, o.Warn = "f.csv", func(message string) { got.warnings = append(got.warnings, message) }
	r, err := NewReader(source, o)
	if err == nil {
		defer func() { _ = r.Close() }()
	}
	for err == nil {
		var row Row
		if err = r.Next(&row); err == nil {
			got.rows = append(got.rows, row)
		}
	}
	if !errors.Is(err, io.EOF) {
		got.err = err
	}
	return got
}

func read(text string) result { return readFrom(strings.NewReader(text), Options{}) }

func number(text string) unit.Number {
	n, err := unit.Parse(text)
	if err != nil {
		panic(err)
	}
	return n
}

func withoutLines(rows []Row) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Line = 0
	}
	return rows
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error: %v\nwant one with: %s", err, want)
	}
}

func TestEveryColumnAndAction(t *testing.T) {
	got := read(`action,id,side,price,qty,tif,display,stop,post_only,account,symbol,self_trade,cti,origin,time
,007,offer,-1.5,10,gtc,2,,true,Acc,Sym,cancel_both,4,customer,2026-12-21T15:00:00.5+01:00
new,1e5,b,market,0,fok,,99,,,,cancel_resting,,house,
cancel,007
reduce,007,,,-3
amend,007,,2
replace,007,,,4
tick,,,,,,,,,,,,,,2026-12-22T00:00:00Z
`)
	want := []Row{
		{Line: 2, ID: "007", Side: Sell, Price: number("-1.5"), HasPrice: true, Qty: number("10"), HasQty: true, TIF: GTC,
			Display: number("2"), PostOnly: true, Account: "Acc", Symbol: "Sym", SelfTrade: CancelBoth, CTI: 4, Origin: Customer,
			Time: time.Date(2026, 12, 21, 14, 0, 0, 5e8, time.UTC)},
		{Line: 3, ID: "1e5", Side: Buy, Market: true, HasQty: true, TIF: FOK, Stop: number("99"), HasStop: true, SelfTrade: CancelResting, Origin: House},
		{Line: 4, Action: Cancel, ID: "007"},
		{Line: 5, Action: Reduce, ID: "007", Qty: number("-3"), HasQty: true},
		{Line: 6, Action: Amend, ID: "007", Price: number("2"), HasPrice: true},
		{Line: 7, Action: Replace, ID: "007", Qty: number("4"), HasQty: true},
		{Line: 8, Action: Tick, Time: time.Date(2026, 12, 22, 0, 0, 0, 0, time.UTC)},
	}
	if !slices.Equal(got.rows, want) || got.err != nil || got.warnings != nil {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

const (
	cleanHeader = "action,id,side,price,qty,tif,post_only\n"
	cleanRows   = "new,Aé,buy,1234.5,1000,gtc,true\nnew,b,sell,-0.25,5,,\ncancel,Aé,,,,,\n"
	clean       = cleanHeader + cleanRows
)

func savedForms() map[string]string {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(swap(",", "\t", "\n", "\r\n"))
	return map[string]string{
		"byte-order mark":     "\ufeff" + clean,
		"utf-16 with tabs":    wide,
		"windows-1252":        swap("é", "\xe9"),
		"separate accent":     swap("cancel,Aé", "cancel,Ae\u0301"),
		"crlf":                swap("\n", "\r\n"),
		"bare cr":             swap("\n", "\r"),
		"no last line end":    strings.TrimSpace(clean),
		"dos end of file":     clean + "\x1a",
		"decimal commas":      swap(",", ";", ".", ","),
		"thousands points":    swap(",", ";", "1234.5", "1.234,5", "1000", "1.000", ".", ","),
		"thousands commas":    swap("1234.5", `"1,234.5"`, "1000", `"1,000"`),
		"pipes":               swap(",", "|"),
		"declared separator":  "sep=~\n" + swap(",", "~"),
		"spaced quotes":       `"` + strings.TrimSuffix(swap(",", `" , "`, "\n", "\"\n\""), `"`),
		"stray spaces":        swap(",", "\u00a0, "),
		"letter case":         swap("new", "NEW", "buy", "Buy", "true", "TRUE", "id,", "ID,", "gtc", "ＧＴＣ"),
		"other words":         swap("new", "add", "sell", "ASK", "true", "yes", "gtc", "Good Till Cancel"),
		"empty rows":          swap("\n", "\n\n , ,,\n"),
		"trailing columns":    swap("\n", ",,\n"),
		"trailing in rows":    cleanHeader + strings.ReplaceAll(cleanRows, "\n", ",\n"),
		"short rows":          swap(",,,,,\n", "\n", ",,\n", "\n"),
		"titles":              "\"Orders; 12\n\nAccount,A,Order,7\n" + clean,
		"synonyms":            "Action,Order_ID,B/S,Price (USD),Quantity,\"Time in\nForce\",Post-Only\n" + cleanRows,
		"loose names":         "action,ref,side,limit,amount,tif,post_only\n" + cleanRows,
		"joined files":        swap("cancel", "\ufeff"+cleanHeader+"cancel"),
		"fence and comment":   "```csv\n" + swap("cancel", "# now undo it\ncancel") + "```\n",
		"type is the action":  swap("action", "type"),
		"type is the side":    swap("side", "Type"),
		"action is the side":  swap("new,b,sell", "sell,b,"),
		"harmless extras":     swap("action", "type,hidden,amount,action", "new", "limit,no,9,new", "cancel", ",,,cancel"),
		"unnamed first cells": "," + swap("\n", "\n,"),
	}
}

func TestSavedFormsGiveTheSameRows(t *testing.T) {
	want := withoutLines(read(clean).rows)
	if len(want) != 3 {
		t.Fatalf("the clean file gave %v", want)
	}
	for name, saved := range savedForms() {
		for _, source := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
			if got := readFrom(source, Options{}); got.err != nil || !slices.Equal(withoutLines(got.rows), want) {
				t.Errorf("%s: got %v", name, got)
			}
		}
	}
}

func TestFaultsNameLineColumnAndCause(t *testing.T) {
	const head = "action,id,side,price,qty,stop\n"
	const typed = "id,side,price,qty,type\n"
	for _, c := range [][2]string{
		{"", "f.csv: the file is empty"},
		{"a,buy,1,1\n", "f.csv: no header"},
		{"PK\x03\x04", "f.csv: this file is a spreadsheet"},
		{"Orders\nname,side,price,qty\n", "line 2: this looks like the header, but has no id column"},
		{"id,side,qty,Size\n", `line 1: the columns "qty" and "Size" both mean qty`},
		{"id,side,qty\na,buy,1\n", "line 2, column price: a new order needs a price; for a market order, write market (the header has no price column)"},
		{head + "new,a,buy,,1,5\n", "line 2, column price: a new order needs a price"},
		{head + "new,a,,1,1\n", "column side: a new order needs a side"},
		{head + "new,a,buy,1\n", "column qty: a new order needs a qty"},
		{head + "cancel\n", "column id: the order's id is missing"},
		{head + "reduce,a\n", "column qty: reduce needs a qty"},
		{head + "amend,a\n", "amend needs a price, a qty or both"},
		{head + "replace,a,,market,1\n", "replace cannot make an order a market order"},
		{head + "modify,a,,1,1\n", `column action: "modify" is not one of new, cancel, reduce, amend, replace, tick`},
		{head + "buy,a,sell,1,1\n", `"sell" contradicts the row's action`},
		{head + "new,a,1,1,1\n", `column side: "1" is not one of buy, sell`},
		{head + "cancel," + strings.Repeat("x", 37), "is 37 bytes long; the limit is 36"},
		{head + "cancel,a\x07b\n", "control character"},
		{head + "new,a,buy,1e900000000,1\n", `column price: "1e900000000" is out of range`},
		{head + "new,a,buy,2,5,10,7\n", `line 2, column 7: "7" lies beyond the header's 6 columns`},
		{head + "cancel,a\nnew,a,buy,2,5,10,\n", `line 3, column price: the row has 7 cells but the header 6, so "2,5" may be one number`},
		{head + "cancel,\"a\ncancel,b\n", "line 2: a quote is not closed"},
		{head + "cancel,\"a\"b\n", "line 2: cell 2 goes on after its closing quote"},
		{head + strings.Repeat(",", maxCells), "line 2: the line has more than the limit of 1024 cells"},
		{"Title\r\rid,Action,note\r\na,cancel,\"x\n\"\"y\"\n\nb,zap\n", "f.csv line 7, column Action:"},
		{typed + "a,buy,0,1,market\n", `column type: an order of type "market" needs market as its price`},
		{typed + "a,buy,5,1,Stop Limit\n", "its trigger in a stop column"},
		{typed + "a,buy,5,1,pegged\n", `"pegged" is not a known order type`},
		{typed + "a,buy,5,1,sell\n", `"sell" contradicts the row's side`},
		{"id,side,price,qty,Min Qty\na,buy,5,9,3\n", "column Min Qty: \"3\" asks for an option"},
		{"id,side,price,qty,post_only\na,buy,5,9,-1\n", "is not one of true, false"},
	} {
		wantError(t, read(c[0]).err, c[1])
	}
}

func TestWarningsComeOnce(t *testing.T) {
	got := read("Orders\nid,side,price,qty,dispaly,note\n" + strings.Repeat("2.00235E+15,buy,1,1,,\"caf\xe9\nx\",\n", 2))
	want := []string{"line 2: this is the header", `"dispaly"; did you mean display?`, `unknown column "note"`,
		"Windows-1252", "line 3: the row has 7 cells", "line 3: a quoted cell runs on to line 4", "looks rounded"}
	if got.err != nil || len(got.warnings) != len(want) {
		t.Fatalf("got %q, %v", got.warnings, got.err)
	}
	for i := range want {
		wantError(t, errors.New(got.warnings[i]), want[i])
	}
}

// An endless repeats its text and counts the bytes taken.
type endless struct {
	text  string
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.taken+i)%len(e.text)]
	}
	e.taken += len(p)
	return len(p), nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	for _, c := range []struct{ start, repeat, want string }{
		{"", "x", "line 1: the line is longer than the limit of 64 KiB"},
		{"", "junk\n", "no header"},
		{"", "\n", "no header"},
		{"", strings.Repeat("a,", 30_000) + "\n", "no header"},
		{clean, "x", "line 5: the line is longer"},
		{clean + `cancel,"`, "\n", "line 5: a quote is not closed"},
		{"id;side;price;qty\n", "a;buy;1,234;1\n", "--decimal"},
	} {
		source := &endless{text: c.repeat}
		wantError(t, readFrom(io.MultiReader(strings.NewReader(c.start), source), Options{}).err, c.want)
		if source.taken > 1<<20 {
			t.Errorf("%s: took %d bytes", c.want, source.taken)
		}
	}
}

func TestARowCutOffByDamageIsNotReturned(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, "id,side,price,qty\na,buy,1,100\nb,buy,1,10")
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	got := readFrom(&packed, Options{})
	wantError(t, got.err, "line 3: the gzip data is cut short")
	if len(got.rows) != 1 {
		t.Errorf("got %v", got.rows)
	}
}

func TestRowsArriveWithoutWaitingForMore(t *testing.T) {
	for _, end := range []string{"\n", "\r", "\r\n"} {
		rest := &endless{text: "x"}
		r, err := NewReader(io.MultiReader(strings.NewReader("id,side,price,qty"+end+"a,buy,187.595,1"+end), rest), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if err := r.Next(new(Row)); err != nil || rest.taken > 0 {
			t.Errorf("%q: %v after %d more bytes", end, err, rest.taken)
		}
	}
}

func endlessFlow(t testing.TB) *Reader {
	var rows strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&rows, "new,%d,sell,168.%03d,%d,ioc,\ncancel,%[1]d,,,,,\n", 15818974+i, i, i+1)
	}
	r, err := NewReader(io.MultiReader(strings.NewReader(cleanHeader), &endless{text: rows.String()}), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestOneAllocationPerRow(t *testing.T) {
	r, row := endlessFlow(t), new(Row)
	if allocs := testing.AllocsPerRun(5000, func() {
		if err := r.Next(row); err != nil {
			t.Fatal(err)
		}
	}); allocs > 1 {
		t.Errorf("%v allocations per row", allocs)
	}
}

func BenchmarkNext(b *testing.B) {
	r, row := endlessFlow(b), new(Row)
	b.ReportAllocs()
	for b.Loop() {
		if err := r.Next(row); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, saved := range savedForms() {
		f.Add(saved)
	}
	f.Add("id;side;price;qty;date;time\na;b;1,234;1;01/02/2024;9:30\nb;s;2,5;1;13/02/2024;9:31\n")
	f.Fuzz(func(t *testing.T, text string) {
		got, line := read(text), 0
		for _, row := range got.rows {
			if _, err := checkRequired(&row); err != nil || row.Line <= line || len(row.ID) > maxIDBytes {
				t.Fatalf("row %+v after line %d: %v", row, line, err)
			}
			line = row.Line
		}
		var fault *Error
		if got.err != nil && (!errors.As(got.err, &fault) || len(fault.Error()) > 1000) {
			t.Fatalf("unplaced or unbounded error: %v", got.err)
		}
	})
}
