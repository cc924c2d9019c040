package main_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

func TestAFullDiskStopsOneMemberWhileTheOthersTrade(t *testing.T) {
	t.Parallel()
	for role, leader := range map[string]int{"leader": 1, "standby": 2} {
		t.Run(role, func(t *testing.T) {
			t.Parallel()
			data, makeRoom := nearlyFullVolume(t)
			c := newCluster(t, 3, keepOrders)
			c.data[1] = data
			c.start(c.ids()...)
			c.settle()
			c.elect(leader)
			session, orders := c.dial("buyer", client.Position{}), 0
			bid := func() {
				var last client.Request
				for range 200 {
					var err error
					orders++
					last, err = place(session, fmt.Sprint(orders), book.Buy, 198)
					check(t, err)
				}
				c.answerTo(session, last, nil)
			}
			for orders < 20_000 && !c.node(1).hasEnded() { // several times what the volume holds
				bid()
			}
			c.await("the full node to stop", c.node(1).hasEnded)
			c.node(1).wait().wantFailure(t, data)
			if log := c.node(1).log(); !strings.Contains(log, "disk is full") && !strings.Contains(log, "no space left") {
				t.Error("the node does not give the cause")
			}
			bid()
			c.wantBook(bidsOf(orders))

			makeRoom()
			c.start(1)
			c.elect(1)
			c.wantBook(bidsOf(orders))
			c.wantAgreement()
		})
	}
}
