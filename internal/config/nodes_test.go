package config

import (
	"os"
	"strings"
	"testing"
)

var clusterFixture = string(must(os.ReadFile("testdata/cluster1.toml")))

func TestAVersion1ClusterFileKeepsItsMeaning(t *testing.T) {
	want := Default()
	want.Venue.ClusterKey = sum("test-cluster-secret")
	want.Nodes = []Node{
		{1, "127.0.0.1:7001", Listen{"127.0.0.1:7002", "127.0.0.1:7003", "127.0.0.1:7004", "127.0.0.1:7005", "127.0.0.1:7005"}},
		{2, "127.0.0.1:7011", Listen{HTTP: "127.0.0.1:7012"}},
		{9, "127.0.0.1:7021", Listen{HTTP: "127.0.0.1:7022"}},
	}
	wantFile(t, clusterFixture, &want)
	want.Warnings = []string{`ack = "memory" does not apply to a cluster, which waits for a majority's disks`}
	wantFile(t, strings.Replace(clusterFixture, "[venue]", "[venue]\nack = \"memory\"", 1), &want)
}

func TestMistakesInNodesAreNamed(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"id = 9", "id = 2", "the same node id is on line 15"},
		{":7021", ":7001", "the same address is on line 7"},
		{":7021", ":0", "a fixed port"},
		{":7021", "0.0.0.0:7021", "the node's own address"},
		{`cluster_secret = "test-cluster-secret"`, "", "add cluster_secret"},
		{`http = ":7022"`, "http = \":7022\"\n[[nodes]]\nid = 4\npeer = \":1\"\nhttp = \":2\"", "3 or 5 nodes, and the file lists 4"},
	} {
		if _, err := parse(strings.Replace(clusterFixture, c.old, c.replacement, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.replacement, err, c.want)
		}
	}
}
