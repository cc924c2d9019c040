package flow

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestAnExpiryIsSpeltLikeATime(t *testing.T) {
	chicago, err := time.LoadLocation("America/Chicago")
	if err != nil {
		t.Fatal(err)
	}
	wantTime, wantExpires := time.Date(2027, 2, 1, 15, 0, 0, 0, time.UTC), time.Date(2027, 2, 13, 16, 0, 0, 0, time.UTC)
	for header, cells := range map[string]string{
		"time,expires":                  "2027-02-01T15:00:00Z,2027-02-13T17:00:00+01:00",
		"Time,Expire Time":              "01/02/2027 9:00 AM,13/02/2027 10:00 AM", // the expiry settles the order of both
		"time,expires (UTC)":            "2027-02-01 09:00,2027-02-13 16:00",
		"time (UTC),good_till_date":     "2027-02-01 15:00,13 Feb 2027 10:00",
		"timestamp_utc,expiration time": "1801494000,1802534400",
	} {
		got := readFrom(strings.NewReader("id,side,price,qty,tif,"+header+"\na,buy,1,1,GTD,"+cells), Options{Zone: chicago})
		if got.err != nil || got.rows[0].TIF != GTD || !got.rows[0].Time.Equal(wantTime) || !got.rows[0].Expires.Equal(wantExpires) {
			t.Errorf("%s gave %+v", header, got)
		}
	}
	wantError(t, read("id,side,price,qty,tif,time,expires\na,buy,1,1,gtd,02/13/2027,14/02/2027").err, "column time: \"02/13/2027\" is in mdy order")
}

func TestACrossNamesItsOtherSide(t *testing.T) {
	const header = "action,id,account,other_id,other_account,side,price,qty,tif\n"
	got := read(header + "cross,a,A,b,B,sell,2,3,day")
	want := []Row{{
		Line: 2, Action: Cross, ID: "a", Account: "A", OtherID: "b", OtherAccount: "B", Side: Sell,
		Price: number("2"), HasPrice: true, Qty: number("3"), HasQty: true,
	}}
	if !slices.Equal(got.rows, want) || got.err != nil || got.warnings != nil {
		t.Errorf("got %+v", got)
	}
	for row, want := range map[string]string{
		"cross,a,A,,B,sell,2,3":       "column other_id: a cross needs the id of its other side",
		"cross,a,A,b,B,,2,3":          "column side: a new order needs a side",
		"cross,a,A,b,B,sell,market,3": "column price: a cross is two plain limit day orders",
		"cross,a,A,b,B,sell,2,3,ioc":  "column tif: a cross is two plain limit day orders",
		"new,a,A,b,B,sell,2,3":        "column action: only a cross has an other_id",
	} {
		wantError(t, read(header+row).err, want)
	}
}
