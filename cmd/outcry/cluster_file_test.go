package main_test

import (
	"os"
	"strings"
	"testing"
)

func TestAStandbyStopsAtOnceOnAVenueFileThatItCouldNotLeadWith(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	c.send(keyed("bid", "buy", "99", 1))
	right, err := os.ReadFile(c.config)
	check(t, err)
	check(t, os.WriteFile(c.config, []byte(strings.Replace(string(right), `tick = "0.5"`, `tick = "0.25"`, 1)), 0o600))
	id := c.standby().id
	c.node(id).stop(t)
	c.start(id)
	c.await("the standby to stop", c.node(id).hasEnded)
	c.node(id).wait().wantFailure(t, `product "XBT"`, "tick")
	c.wantBook(bidsOf(1))

	c.write()
	c.start(id)
	c.wantAgreement()
}
