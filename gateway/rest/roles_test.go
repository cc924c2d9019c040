package rest

import (
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/openapi"
)

// userOfRole names a user of testdata/everyone.toml for each role.
var userOfRole = map[string]string{
	"trader": "alpha", "desk": "desk", "broker": "voice", "clearing": "clearer", "agent": "agent",
	"prime_broker": "prime", "drop_copy": "copy", "viewer": "viewer", "operator": "ops",
}

// linesOf returns those of a file in testdata that are neither blank nor comments.
func linesOf(t *testing.T, name string) (lines []string) {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	check(t, err)
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	return lines
}

// roleTable reads who may use each route. Beside the roles, "nobody" is whoever has no secret or a wrong one.
func roleTable(t *testing.T) map[string][]string {
	t.Helper()
	table := map[string][]string{}
	var admitted []string
	for _, line := range linesOf(t, "roles.txt") {
		if roles, isHeading := strings.CutSuffix(line, ":"); isHeading {
			admitted = slices.Sorted(strings.FieldsSeq(roles))
		} else if table[line] != nil {
			t.Errorf("roles.txt has %s twice", line)
		} else {
			table[line] = admitted
		}
	}
	return table
}

func TestEveryRouteAdmitsExactlyItsRoles(t *testing.T) {
	table := roleTable(t)
	if diff := cmp.Diff(routeNames(), slices.Sorted(maps.Keys(table))); diff != "" {
		t.Errorf("testdata/roles.txt must have every route (-routes +file):\n%s", diff)
	}
	for _, role := range openapi.Words(reflect.TypeFor[msg.Role]()) {
		if userOfRole[role] == "" && role != msg.RoleDisabled.String() {
			t.Errorf("userOfRole lacks %s", role)
		}
	}
	g := rehearse(t)
	for route, admitted := range table {
		// The name is nobody's and the body is empty, so those who get in change nothing that matters here.
		line, open := strings.Replace(route, "{name}", "999", 1), slices.Contains(admitted, "nobody")
		for role, user := range userOfRole {
			r := g.patiently(user, line, "")
			if !open && !slices.Contains(admitted, role) {
				r.is(403, `{"reason":"not_permitted","message":"the role `+role+` may not use this route"}`)
			} else if !slices.Contains([]int{200, 400, 404, 422}, r.status) {
				t.Errorf("%s: %s got %d %s", line, role, r.status, r.body)
			}
		}
		for _, user := range []string{"", "stranger", "suspended"} {
			if r := g.do(user, line, ""); open == (r.status == 401) || !open && r.header.Get("WWW-Authenticate") != "Bearer" {
				t.Errorf("%s: the secret of %q got %d %s", line, user, r.status, r.body)
			}
		}
	}
}

func TestTheDocumentGivesEachRouteItsRoles(t *testing.T) {
	t.Parallel()
	table := map[string][]string{}
	for route, o := range documentedRoutes() {
		roles, _ := o.Extensions["x-roles"].([]any)
		if table[route] = showAll(roles, func(role any) string { return role.(string) }); len(*o.Security) == 0 {
			table[route] = append(table[route], "nobody")
		}
	}
	if diff := cmp.Diff(roleTable(t), table); diff != "" {
		t.Errorf("(-testdata/roles.txt +document):\n%s", diff)
	}
}
