package rest

import (
	"fmt"
	"strings"
	"testing"
)

// story returns all that a user's own stream has held today.
func (g *gateway) story(user string) (told string) {
	g.t.Helper()
	l, last := g.listen(user, getEvents), g.listen(user, "GET /v1/stream/events").block()
	for block := ""; !strings.HasPrefix(block+" ", last+" "); told += block + "\n" {
		block = l.block()
	}
	return told
}

func wantTold(t *testing.T, told string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(told, part) {
			t.Errorf("%s is not in\n%s", part, told)
		}
	}
}

func wantUntold(t *testing.T, user, told string, secrets ...string) {
	t.Helper()
	for _, secret := range secrets {
		if strings.Contains(told, secret) {
			t.Errorf("%s learns %s from\n%s", user, secret, told)
		}
	}
}

// lookAround returns what a user gets from every read that could show a deal.
func (g *gateway) lookAround(user string) (seen string) {
	for _, path := range []string{"deals", "rfqs", "deals/1", "rfqs/1", "indications", "book/XBT", "book/GAS", "contracts", "products", "notices"} {
		seen += g.do(user, "GET /v1/"+path, "").body + "\n"
	}
	return seen
}

func TestARespondentNeverLearnsAnothersNameOrPrice(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	g.do("alpha", postRFQ, buying("XBT", 5, toThree, `"id":"private"`)).want(200)
	g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":"171.17","id":"private"}`).want(200, `"quote":1`)
	g.do("delta", "POST /v1/rfqs/1/pass", "").want(200)
	seen := g.do("gamma", "POST /v1/rfqs/1/quotes", `{"price":"182"}`).want(200).body
	g.do("alpha", "POST /v1/rfqs/1/accept", `{"quote":1}`).want(200)
	for _, step := range []string{"accept", "affirm", "withdraw"} { // another's quote is like one that never was
		route := "POST /v1/rfqs/1/" + step
		r := g.do("gamma", route, `{"quote":1}`)
		g.do("gamma", route, `{"quote":77}`).is(r.status, r.body)
		seen += r.body
	}
	seen += g.lookAround("gamma")
	g.do("beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`).want(200)
	seen += g.story("gamma")
	wantTold(t, seen, `"asked":3`, `"price":"182"`, `"news":"ended"`)
	wantUntold(t, "gamma", seen, "BETA", "DELTA", "B1", "A1", "171.17", "private", `"news":"accepted"`, `"status":"accepted"`, "traded", "passed")
	wantUntold(t, "beta", g.story("beta"), "GAMMA", "DELTA", `"182"`, "A1")
	wantUntold(t, "delta", g.story("delta"), "BETA", "GAMMA", "ended")
	wantUntold(t, "alpha", g.story("alpha"), "B1", "G1")
}

func TestAnAnonymousRequesterStaysSo(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	g.do("small", postRFQ, buying("GAS", 5, toThree, `"anonymous":true`, `"id":"private"`)).want(200)
	seen := g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":500}`).want(200).body
	g.do("small", "POST /v1/rfqs/1/accept", `{"quote":1}`).want(422, "credit_limit")
	seen += g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":5}`).want(200, `"quote":101`).body
	seen += g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":5,"side":"buy"}`).want(422).body
	seen += g.do("beta", "DELETE /v1/rfqs/1", "").want(403).body
	seen += g.lookAround("beta")
	own := g.do("small", "POST /v1/rfqs/1/accept", `{"quote":101}`).want(200, `"status":"traded"`, `"account":"A2"`, `"counterparty":"BETA"`).body
	wantUntold(t, "small", own, "B1")
	seen += g.story("beta") + g.story("gamma") + g.story("copy")
	wantTold(t, seen, `"form":"firm"`, `"account":"B1","symbol":"GAS","side":"sell"`)
	wantUntold(t, "a respondent", seen, "ALPHA", "A2", "private", "counterparty", "credit_limit")
}

func TestARefusalKeepsTheOtherSidesFigures(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	g.do("small", postRFQ, buying("GAS", 5, toThree)).want(200)
	g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":100}`).want(200)
	g.do("small", "POST /v1/rfqs/1/accept", `{"quote":1}`).want(200)
	g.do("ops", "PUT /v1/accounts/A2/credit", `{"credit_limit":499}`).want(200)
	g.do("beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`).is(422, `{"reason":"counterparty","message":"the other side did not pass its checks"}`)
}

func TestAStrangerCannotTellThatADealExists(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	probe := func(user string) (seen string) {
		for _, account := range []string{"", `"account":"A1",`, `"account":"B1",`} {
			for _, step := range [][2]string{
				{"quotes", `"price":1`}, {"withdraw", `"quote":1`}, {"pass", ""}, {"affirm", `"quote":1`}, {"affirm", ""},
				{"target", `"price":1`}, {"refresh", ""}, {"accept", `"quote":1`},
			} {
				for deal := 1; deal <= 2; deal++ {
					r := g.do(user, fmt.Sprintf("POST /v1/deals/%d/%s", deal, step[0]), "{"+strings.TrimSuffix(account+step[1], ",")+"}")
					seen += fmt.Sprintln(deal, account, step, r.status, r.body)
				}
			}
		}
		return seen + g.do(user, "DELETE /v1/deals/1", "").body + g.do(user, "POST /v1/deals/1/breakdown", `{"parts":[1]}`).body + g.lookAround(user)
	}
	before := map[string]string{}
	for _, user := range []string{"omega", "small", "viewer"} { // small is a colleague with another account
		before[user] = probe(user)
	}
	g.do("alpha", postRFQ, buying("XBT", 5, toThree)).want(200)
	g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":100}`).want(200)
	g.do("alpha", postBlock, buying("XBT", 50, `"price":100`, `"to":"BETA"`)).want(200)
	for user, was := range before {
		now := strings.Split(probe(user), "\n")
		for i, line := range strings.Split(was, "\n") {
			if now[i] != line {
				t.Errorf("%s got\n%s\nand before there were deals\n%s", user, now[i], line)
			}
		}
	}
	wantUntold(t, "a stranger", g.story("omega")+g.story("small")+g.story("voice")+g.story("copy"), "event:")
}

func TestABlockIsAbsentFromPublicRoutesUntilItsDelayEnds(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	xbt, oil, before := g.listen("viewer", watchXBT), g.listen("viewer", "GET /v1/stream/book/OIL"), g.lookAround("viewer")
	nextTrade := func(l *listener) (block string) {
		for !strings.HasPrefix(block, "event: trade") {
			block = l.block()
		}
		return block
	}
	g.do("alpha", postBlock, buying("XBT", 50, `"price":100`, `"to":"BETA"`)).want(200)
	g.do("beta", "POST /v1/deals/1/affirm", "").want(200, `"kind":"block"`, `"publish_at"`)
	if now := g.lookAround("viewer"); now != before {
		t.Errorf("a viewer got\n%s\nand before the block\n%s", now, before)
	}
	g.do("viewer", "GET /metrics", "").want(200, "outcry_trades_total 0")
	g.do("gamma", post, order("s", "sell", "99", 1)).want(200)
	g.do("delta", post, order("b", "buy", "99", 1)).want(200)
	wantTold(t, nextTrade(xbt), `"trade":2,`)

	g.do("desk", postBlock, buying("OIL", 600, `"price":100`, `"account":"A1"`, `"other_account":"B1"`)).want(200)
	eventually(func() bool { // any command moves the venue's clock
		g.do("gamma", postCancel, "{}")
		return strings.Contains(g.do("viewer", "GET /metrics", "").body, "outcry_trades_total 2")
	})
	wantTold(t, nextTrade(oil), `{"trade":3,"price":"100","qty":"600","time":T,"kind":"block"}`)
	wantTold(t, g.story("alpha"), `event: position_alert data: {"controller":"A1","product":"OIL"`, `"net":"600","level":"reportable","threshold":"500","account":"A1"`)
}

func TestAnIndicationIsPublicAndItsAuthorIsNot(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	const shown = `{"deal":1,"symbol":"GAS","side":"sell","qty":"9","price":"2.5"`
	g.do("beta", "POST /v1/indications", `{"symbol":"GAS","side":"sell","qty":9,"price":2.5}`).want(200, `{"deal":1,"form":"indication"`)
	g.do("viewer", "GET /v1/indications", "").is(200, `{"indications":[`+shown+`}]}`)
	gas := g.listen("viewer", "GET /v1/stream/book/GAS")
	for _, part := range []string{"event: state", "event: prices", "event: indication data: " + shown, "event: depth"} {
		gas.want(part)
	}
	seen := g.do("alpha", postRFQ, buying("GAS", 9, `"indication":1`)).want(200, `"asked":1`).body
	wantUntold(t, "alpha", seen+g.lookAround("alpha")+g.story("alpha"), "BETA")
	g.do("beta", "GET /v1/rfqs/2", "").want(200, `"indication":1`)
	g.do("beta", "DELETE /v1/deals/1", "").want(200)
	gas.want("event: indication", `"qty":"0"`)
	g.do("viewer", "GET /v1/indications", "").is(200, `{"indications":[]}`)
}
