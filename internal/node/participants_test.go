package node_test

import (
	"crypto/sha256"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

// connectEverywhere logs a user in over binary and FIX, and opens both kinds of event stream.
// The function that it returns reads each to its end.
func (n *loneNode) connectEverywhere(user string) (lastWords func() map[string]string) {
	n.t.Helper()
	conn := n.dial(n.Addresses.Binary)
	_, err := conn.Write(soup.Login{User: user, Password: nodetest.Password}.Append(nil))
	n.must(err)
	kind, _, err := soup.NewReader(iotest.OneByteReader(conn), soup.MaxLength).Next()
	n.must(err)
	n.same("the answer to the log-in", kind, soup.LoginAccepted)
	peer := fixPeer{user: user}
	peer.logOn(n)
	open := map[string]io.Reader{"binary": conn, "FIX": peer.in}
	for _, path := range []string{"/v1/stream/fills", "/v1/stream/book/OIL-JAN"} {
		request, err := http.NewRequestWithContext(n.t.Context(), http.MethodGet, "http://"+n.Addresses.HTTP+path, nil)
		n.must(err)
		request.Header.Set("Authorization", "Bearer secret-of-"+user)
		response, err := (&http.Client{Timeout: hangAfter}).Do(request)
		n.must(err)
		n.t.Cleanup(func() { _ = response.Body.Close() })
		open[path] = response.Body
	}
	return func() map[string]string {
		said := map[string]string{}
		for channel, in := range open {
			text, err := io.ReadAll(in)
			n.must(err)
			said[channel] = string(text)
		}
		return said
	}
}

func TestAUsersConnectionsEndWithItsAccess(t *testing.T) {
	const change = "PATCH /v1/participants/users/kim"
	for name, c := range map[string]struct {
		route, body string
		why         error
	}{
		"revoked":   {"DELETE /v1/participants/users/kim", "", directory.ErrRevoked},
		"suspended": {change, `{"suspended":true}`, directory.ErrSuspended},
		"secret":    {change, `{"secret":"another"}`, directory.ErrChanged},
		"password":  {change, `{"binary_password":"another"}`, directory.ErrChanged},
		"role":      {change, `{"role":"drop_copy"}`, directory.ErrChanged},
		"firm":      {change, `{"firm":"Alpha"}`, directory.ErrChanged},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			n := newDataDir(t).serve(loneFile())
			lastWords, bystander := n.connectEverywhere("kim"), fixPeer{user: "fay"}
			bystander.logOn(n)
			n.ask("ops", "PATCH /v1/participants/users/fay", `{"good_till":false}`)
			n.ask("ops", c.route, c.body)
			for channel, said := range lastWords() {
				if !strings.Contains(said, c.why.Error()) {
					t.Errorf("%s ended with %q, want %q", channel, said, c.why)
				}
			}
			n.same("what another user's session hears", bystander.exchange(), []string(nil))
		})
	}
}

// reshuffle changes participants from the venue file, and adds others.
var reshuffle = []struct{ route, body string }{
	{"POST /v1/participants/firms", `{"name":"Gamma","eligible":false}`},
	{"POST /v1/participants/accounts", `{"name":"G1","firm":"Gamma","owner":"Gail","prime_broker":"Clearco"}`},
	{"POST /v1/participants/users", `{"name":"gail","role":"trader","firm":"Gamma","secret":"secret-of-gail"}`},
	{"PATCH /v1/participants/firms/Beta", `{"suspended":true}`},
	{"PATCH /v1/participants/accounts/A2", `{"max_open_orders":3,"owner":"Gail","controller":"Cy"}`},
	{"PATCH /v1/participants/users/ann", `{"secret":"secret-of-anna"}`},
	{"DELETE /v1/participants/users/bob", ""},
	{"PUT /v1/accounts/G1/allowances", `{"GAS":"0.5"}`},
	{"PUT /v1/accounts/G1/restriction", `{"closing_only":true,"why":"unpaid"}`},
}

// A caller is loneNode.try, or the like for a cluster.
type caller func(httpCall) string

// reshuffled makes those changes. The function that it returns resends them, and checks that a venue still has them.
func (d dataDir) reshuffled(call caller) (holdsAt func(caller)) {
	d.t.Helper()
	answers := func(call caller) (all []string) {
		for _, c := range reshuffle {
			all = append(all, call(httpCall{"ops", c.route, c.body, c.route}))
		}
		for _, read := range []httpCall{
			{user: "ops", route: "GET /v1/participants/firms"}, {user: "ops", route: "GET /v1/participants/accounts"},
			{user: "ops", route: "GET /v1/participants/users"}, {user: "gail", route: "GET /v1/accounts/G1/standing"},
			{user: "anna", route: "GET /v1/accounts"},
		} {
			all = append(all, call(read))
		}
		return all
	}
	want := answers(call)
	for _, answer := range want {
		d.mentions(answer, "200 {")
	}
	return func(call caller) {
		d.t.Helper()
		for _, user := range []string{"ann", "bob"} {
			d.mentions(call(httpCall{user: user, route: "GET /v1/accounts"}), "401 {")
		}
		d.same("the answers", answers(call), want)
	}
}

func TestChangesToParticipantsSurviveReplayAndSnapshot(t *testing.T) {
	t.Parallel()
	d := newDataDir(t)
	n := d.serve(loneFile())
	holdsAt := d.reshuffled(n.try)
	n.snapshot()
	n.stop()
	holdsAt(d.copyFor(t, "snapshots").serve(loneFile()).try)
	if n = d.serve(loneFile()); n.began() == 0 {
		t.Fatal("the node did not start from a snapshot")
	}
	holdsAt(n.try)
}

func TestChangesToParticipantsSurviveAFailover(t *testing.T) {
	c := newTrio(t)
	c.file.Users = append(c.file.Users, config.User{Name: "ops", Role: msg.RoleOperator, SecretSHA256: sha256.Sum256([]byte("secret-of-ops"))})
	for i := range c.file.Nodes {
		c.start(i)
	}
	c.settle()
	callLeader := func(call httpCall) string {
		for { // a busy machine can move the lead at any time
			leader := &node.Node{Addresses: config.Listen{HTTP: c.file.Nodes[c.leader()].HTTP}}
			answer := (&loneNode{Node: &nodetest.Node{Node: leader}}).try(call)
			if strings.HasPrefix(answer, "200 ") || strings.HasPrefix(answer, "4") {
				return answer
			}
		}
	}
	holdsAt := dataDir{t: t}.reshuffled(callLeader)
	c.stop[c.leader()]()
	holdsAt(callLeader)
}
