package rest

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The camps of testdata/everyone.toml. The outsiders have no part in the tour; colleague is ALPHA's, but narrowed to an idle account.
var (
	alphaCamp = strings.Fields("alpha clearer agent prime copy")
	betaCamp  = strings.Fields("beta rival keeper betacopy")
	outsiders = strings.Fields("colleague outtrader outclearer outagent outprime outbroker outcopy viewer")
	camps     = slices.Concat(alphaCamp, betaCamp, outsiders)
)

// confidences are the words that only some of the camps' users may be told.
var confidences = []struct {
	words *regexp.Regexp
	users []string
}{
	{regexp.MustCompile(`\b(A1|alphas)\b`), strings.Fields("alpha clearer prime copy")},
	{regexp.MustCompile(`\b(A2|POOL)\b`), strings.Fields("alpha clearer copy")},
	{regexp.MustCompile(`\bU1\b`), strings.Fields("alpha agent copy")},
	{regexp.MustCompile(`\b(B1|betas)\b`), strings.Fields("beta rival betacopy")},
	{regexp.MustCompile(`\bV1\b`), strings.Fields("beta keeper betacopy")},
	{regexp.MustCompile(`\bD1\b`), nil},
	{regexp.MustCompile(`\b(BETA|CLEARER|RIVAL|AGENT|KEEPER|PRIME|alpha|beta)\b`), slices.Concat(alphaCamp, betaCamp)},
}

// wantDiscreet checks that what a user was told holds no confidence of another's, but for those in its own request.
func wantDiscreet(t *testing.T, user, request, told string) {
	t.Helper()
	for _, c := range confidences {
		for _, word := range c.words.FindAllString(told, -1) {
			if slices.Contains(camps, user) && !slices.Contains(c.users, user) && !strings.Contains(request, word) {
				t.Errorf("%s learns %s from %s:\n%.1000s", user, word, request, told)
				break
			}
		}
	}
}

// strangersTo returns the users who must be refused a request: the outsiders, and whoever may not know an account in it.
func strangersTo(actor, request string) []string {
	return slices.DeleteFunc(slices.Clone(camps), func(user string) bool {
		stranger := slices.Contains(outsiders, user)
		for _, c := range confidences {
			stranger = stranger || c.words.MatchString(request) && !slices.Contains(c.users, user)
		}
		return user == actor || !stranger
	})
}

// notTheirs is in the refusal of another's business, or of each side that was sent in for it.
var notTheirs = regexp.MustCompile(`"reason":"(not_permitted|unknown_\w+)"`)

// The tour uses every route to good effect, so each operation of the OpenAPI document meets a real request and a real answer.
func TestOnATourOfEveryRouteEachSeesAndTouchesOnlyItsOwn(t *testing.T) {
	g := rehearse(t)
	unused := routeNames()
	for _, line := range linesOf(t, "tour.txt") {
		line, shared := strings.CutPrefix(line, "* ")
		words := append(strings.SplitN(line, " ", 4), "")
		actor, route, body := words[0], words[1]+" "+words[2], words[3]
		request, strangers := route+" "+body, strangersTo(actor, route+" "+body)
		for _, user := range camps {
			private := !shared && slices.Contains(strangers, user)
			if !private && words[1] != "GET" {
				continue
			}
			r := g.patiently(user, route, body)
			if private && !notTheirs.MatchString(r.body) {
				t.Errorf("%s: %s got %d %.300s", line, user, r.status, r.body)
			}
			if route != "GET /v1/respondents" && route != "GET /v1/openapi.json" { // the one lists firms, and the other roles
				wantDiscreet(t, user, request, r.body)
			}
		}
		r := g.patiently(actor, route, body)
		if wantDiscreet(t, actor, request, r.body); r.status != 200 {
			t.Fatalf("%s: %d %s", line, r.status, r.body)
		}
		unused = slices.DeleteFunc(unused, func(name string) bool { return documentedRoutes()[name] == documented(words[1], words[2]) })
		if route == "GET /v1/stream/events" {
			g.wantDiscreetStreams()
		}
	}
	if len(unused) > 0 {
		t.Errorf("testdata/tour.txt must use every route, and lacks:\n%s", strings.Join(unused, "\n"))
	}
}

func (g *gateway) wantDiscreetStreams() {
	for _, user := range slices.DeleteFunc(slices.Clone(camps), func(user string) bool { return user == "viewer" }) {
		wantDiscreet(g.t, user, getEvents, g.story(user))
	}
	wantTold(g.t, g.story("alpha"), `"A1"`, "alphas", "event: deal_news", "event: revised", "event: breakdown", "event: position_alert")
}
