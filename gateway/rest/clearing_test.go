package rest

import (
	"path"
	"slices"
	"strings"
	"testing"
)

// clears reports whether TestEveryClearingRouteAdmitsExactlyItsRoles has a route.
func clears(r route) bool { return strings.HasPrefix(r.path, clearingPath) || r.path == "/v1/clock" }

func TestEveryClearingRouteAdmitsExactlyItsRoles(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	besidesTheOperator := map[string]string{
		"clearer": "{name} cycles positions trades submissions collateral unmatched offers deliveries misses fund defaults " +
			"file send retract accept give-up transfer take decline exercise abandon coins notice paid delivered dispute contribute",
		"alpha": "positions deliveries exercise abandon dispute",
	}
	for _, route := range slices.DeleteFunc(slices.Clone(routes), func(r route) bool { return !clears(r) }) {
		line := route.method + " " + strings.Replace(route.path, "{name}", "latest", 1)
		g.do("", line, "").want(401)
		for user := range strings.FieldsSeq(everyRole) {
			admitted := user == "ops" || slices.Contains(strings.Fields(besidesTheOperator[user]), path.Base(route.path))
			if r := g.do(user, line, ""); (r.status == 403) == admitted {
				t.Errorf("%s: %s got %d %s", line, user, r.status, r.body)
			}
		}
	}
}
