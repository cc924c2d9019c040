package flow

import "testing"

func order(name, value string) map[string]string {
	values := map[string]string{"id": "a", "side": "BUY", "price": "1.234", "qty": " 5 "}
	values[name] = value
	return values
}

func TestParseFields(t *testing.T) {
	want := Row{ID: "a", Side: Buy, Price: number("1.234"), HasPrice: true, Qty: number("5"), HasQty: true, Origin: House}
	if got, err := ParseFields(order("origin", "house")); got != want || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, c := range [][3]string{
		{"price", "", "price: a new order needs a price"},
		{"price", "1,234.5", `price: "1,234.5" is not a decimal number`},
		{"qty", "1e900000000", "out of range"},
		{"cti", "5", `cti: "5" is not one of`},
		{"action", "tick", "keeps its own clock"},
		{"time", "2026-12-21T15:00:00Z", "keeps its own clock"},
		{"tif", "gtd", "expires: a gtd order needs the time"},
		{"expires", "2026-12-21T15:00:00Z", "expires: only a gtd order expires, and this one is day"},
		{"expires", "2026-12-21 15:00:00", "is not a date and time; write it as 2026-12-21T15:00:00Z"},
		{"expires", "2300-01-01T00:00:00Z", "is outside the venue's clock"},
		{"action", "cross", "cross is only for order-flow files"},
		{"other_id", "b", "is only for a cross"},
		{"quantity", "5", `unknown field "quantity"; did you mean qty?`},
	} {
		_, err := ParseFields(order(c[0], c[1]))
		wantError(t, err, c[2])
	}
}

func FuzzParseFields(f *testing.F) {
	f.Add("price", "market")
	f.Add("action", "amend")
	f.Fuzz(func(t *testing.T, name, value string) {
		row, err := ParseFields(order(name, value))
		if err == nil && (row.ID == "" || row.Action == Tick || !row.Time.IsZero() || row.Market == row.HasPrice && row.Action == New) {
			t.Fatalf("%s=%q gave %+v", name, value, row)
		}
	})
}
