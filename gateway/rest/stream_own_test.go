package rest

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// nextDay begins the venue's next day, and returns its name.
func (g *gateway) nextDay() string {
	g.t.Helper()
	var b msg.Commands
	b.NewDay(msg.Party{}).Date = g.server.Streams.Today().Date + 1
	check(g.t, g.venue.Do(&b))
	return g.server.Streams.Today().Name
}

func TestFillsReachThoseWhoSeeTheAccountAndNobodyElse(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	day, streams := g.server.Streams.Today().Name, map[string]*listener{}
	for _, user := range strings.Fields("alpha desk copy clearer ops small beta betacopy rival") {
		streams[user] = g.listen(user, getFills)
		streams[user].want("id: " + day + "-0$")
	}
	g.do("beta", post, order("s", "sell", "10", 2)).want(200)
	g.do("alpha", post, order("b", "buy", "10", 5)).want(200)
	for _, user := range strings.Fields("alpha desk copy clearer ops") {
		streams[user].want("id: " + day + `-1 event: fill data: {"trade":1,"price":"10","qty":"2","time":T,"account":"A1","id":"b","order":2,` +
			`"symbol":"XBT","side":"buy","filled":"2","open":"3","aggressed":true}$`)
	}
	for _, user := range strings.Fields("ops beta betacopy rival") {
		streams[user].want(`"account":"B1"`)
	}
	// The next day's id comes after everything of this one, so it shows that there was no more.
	next := g.nextDay()
	for _, l := range streams {
		l.want("id: " + next + "-0$")
	}
}

func TestFillsResumeFromTheLastEventIDOverMidnightAndARestart(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := start(t, data)
	yesterday := g.nextDay()
	g.trade(2)
	today := g.nextDay()
	g.trade(1)
	g.stop()

	g = start(t, data)
	l := g.listen("alpha", getFills+"?after=start", "Last-Event-ID: "+yesterday+"-1")
	l.want("id: " + yesterday + "-1$")
	l.want("id: "+yesterday+"-2 ", `"trade":2`)
	l.want("id: " + today + "-0$")
	l.want("id: "+today+"-1 ", `"trade":3`)
	g.listen("alpha", getFills).want("id: " + today + "-1$")
	g.listen("alpha", getFills+"?after=start").skipTo(`"trade":3`)
	tomorrow := g.nextDay()
	g.trade(1)
	l.want("id: " + tomorrow + "-0$")
	l.want("id: "+tomorrow+"-1 ", `"trade":4`)

	g.do("alpha", getFills, "", "Last-Event-ID: "+yesterday+"-2").want(410, "unknown_event")
	g.do("alpha", getFills+"?after="+today+"-2", "").want(410, "unknown_event")
	for _, id := range []string{"7", "-1", today, today + "--1", today + "-18446744073709551615"} {
		g.do("alpha", getFills+"?after="+id, "").want(400, "not an event id")
	}
}

func TestAnAccountTakenFromAUserLeavesItsReplayedFills(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := start(t, data)
	day := g.nextDay()
	g.trade(1)
	g.stop()
	g = prepare(t, data, strings.Replace(venueText(t), `accounts = ["A1"]`, `accounts = ["SMALL"]`, 1)).serve()
	l := g.listen("alpha", getFills+"?after=start")
	l.want("id: " + day + "-0$")
	l.want("id: " + g.nextDay() + "-0$")
}

func FuzzParseEventID(f *testing.F) {
	for _, seed := range []string{"20261221-17", "20261221-017", "-1", "20261221-+1", "2026122\n-1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		id, err := parseEventID(text)
		if err != nil {
			return
		}
		if again, err := parseEventID(id.String()); err != nil || again != id || id.fills+1 == 0 || strings.Trim(text, "0123456789") != "-" {
			t.Fatalf("%q gave %v, and then %v and %v", text, id, again, err)
		}
	})
}
