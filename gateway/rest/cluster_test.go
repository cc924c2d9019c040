package rest

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/sequencer"
)

// threeNodes is a cluster in which only node 2 can take the lead.
type threeNodes struct{}

func (threeNodes) Leader() string     { return "127.0.0.1:2" }
func (threeNodes) Seq() sequencer.Seq { return 7 }
func (threeNodes) Report() ClusterReport {
	return ClusterReport{Node: 1, Term: 3, Nodes: []NodeReport{{ID: 1}}}
}
func (threeNodes) HandOver(to uint8) (string, error) {
	if to > 2 {
		return "", errors.New("node 3 is out of touch")
	}
	return "127.0.0.1:2", nil
}

func startInCluster(t *testing.T, standby bool) *gateway {
	t.Helper()
	g := prepare(t, "", venueText(t))
	g.server.Cluster = threeNodes{}
	if standby {
		g.server.Venue = nil
	}
	return g.serve()
}

func TestAStandbyNamesTheLeaderAndShowsNothingOfTheMarket(t *testing.T) {
	t.Parallel()
	g := startInCluster(t, true)
	for _, route := range routes {
		if r := g.do("ops", route.method+" "+strings.Replace(route.path, "{name}", "main.js", 1), ""); slices.Contains(aboutTheNode, route.path) {
			r.want(200)
		} else {
			r.want(503, `"reason":"standby"`, `"leader":"127.0.0.1:2"`)
		}
	}
	g.do("ops", "GET /v1/status", "").is(200, `{"role":"standby","seq":7,"leader":"127.0.0.1:2"}`)
}

func TestALeaderThatCannotConfirmItsLeadSaysStandby(t *testing.T) {
	t.Parallel()
	g := startInCluster(t, false)
	g.do("ops", "GET /v1/status", "").want(200, `"role":"leader"`)
	check(t, g.venue.Stop())
	g.do("ops", "GET /v1/status", "").want(200, `"role":"standby"`)
	g.do("ops", "GET /v1/book/XBT", "").want(503, `"leader":"127.0.0.1:2"`)
}

func TestHandingOverNeedsAClusterAndAReadyNode(t *testing.T) {
	t.Parallel()
	const route = "POST /v1/cluster/handover"
	start(t, "").do("ops", route, "").want(409, "no_cluster")
	g := startInCluster(t, false)
	g.do("ops", route, `{"to":2}`).is(200, `{"leader":"127.0.0.1:2"}`)
	g.do("ops", route, `{"to":3}`).want(409, "out of touch")
	g.do("ops", route, `{"to":"two"}`).want(400, "from 1 to 255")
}
