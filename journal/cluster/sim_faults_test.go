package cluster

import (
	"errors"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/outcry/outcry/journal/internal/simdisk"
)

const (
	chaosSteps = 4000
	// maxFaultSteps bounds how long a fault lasts.
	maxFaultSteps = 400
)

// A chaos does harm to a world, and plays the operator who restarts its nodes.
type chaos struct {
	*world
	wipedAt int
}

// faults each strike one node, or around it, and report whether they could.
var faults = []struct {
	name   string
	strike func(*chaos, *node) bool
}{
	{"power cut", func(c *chaos, n *node) bool { return c.crash(n, simdisk.PowerCut) }},
	{"kill", func(c *chaos, n *node) bool { return c.crash(n, simdisk.Kill) }},
	{"power cut of every node", func(c *chaos, target *node) bool {
		if !target.status.Leading {
			return false
		}
		for _, n := range c.nodes {
			if c.oneIn(3) {
				n.crash(simdisk.PowerCut)
			} else {
				n.disk.Schedule(simdisk.PowerCut, 0) // most often in the sync of the same entry
			}
		}
		return true
	}},
	{"sync set to fail", func(c *chaos, n *node) bool {
		n.disk.Schedule(simdisk.FailedSync, c.random.IntN(20))
		return true
	}},
	{"disk filled", func(c *chaos, n *node) bool {
		n.disk.Fill(c.random.IntN(2) * c.random.IntN(10_000))
		return c.lasting(n.disk.Free)
	}},
	{"partition", func(c *chaos, n *node) bool { return c.lasting(c.network.block(apart(n.number, c.anyNode().number))) }},
	{"isolation", func(c *chaos, n *node) bool { return c.lasting(c.network.block(apart(n.number))) }},
	{"one-way partition", func(c *chaos, n *node) bool {
		deaf := c.oneIn(2)
		return c.lasting(c.network.block(func(l link) bool { return deaf && l.to == n.number || !deaf && l.from == n.number }))
	}},
	{"scattered cuts", func(c *chaos, _ *node) bool { return c.lasting(c.network.block(func(link) bool { return c.oneIn(3) })) }},
	{"storm", func(c *chaos, _ *node) bool {
		c.network.storms++
		return c.lasting(func() { c.network.storms-- })
	}},
	{"freeze", func(c *chaos, n *node) bool {
		n.frozen++
		return c.lasting(func() { n.frozen-- })
	}},
	{"stranded leader", (*chaos).strand},
	{"closed connections", func(c *chaos, n *node) bool {
		for _, other := range c.nodes {
			if !c.oneIn(3) {
				c.network.hangUp(link{n.number, other.number})
			}
		}
		return true
	}},
	{"hand-over", func(c *chaos, n *node) bool {
		to := Number(c.random.IntN(len(c.nodes) + 1))
		if n.status.Leading {
			n.inbox = append(n.inbox, func(r *replica) error { r.handOver(to); return nil })
		}
		return n.status.Leading
	}},
	{"clock set back", func(c *chaos, n *node) bool {
		n.behind = time.Duration(c.random.Int64N(int64(5 * time.Second)))
		return true
	}},
	{"wipe", (*chaos).wipe},
}

func (c *chaos) lasting(undo func()) bool {
	c.after(c.random.IntN(maxFaultSteps), undo)
	return true
}

// crash strikes now, or in the middle of some later work on the disk.
func (c *chaos) crash(n *node, f simdisk.Fault) bool {
	if c.oneIn(3) {
		n.crash(f)
	} else {
		n.disk.Schedule(f, c.random.IntN(12))
	}
	return true
}

// strand freezes a leader with no commit under way, and wakes it still cut off once there is
// another. It then believes that it leads, and only readers reach it.
func (c *chaos) strand(n *node) bool {
	if !n.status.Leading {
		return false
	}
	n.shunned++
	c.after(20, func() {
		mend := c.network.block(apart(n.number))
		n.frozen++
		c.after(300, func() { n.frozen-- })
		c.after(360, func() { mend(); n.shunned-- })
	})
	return true
}

// wipe waits until the last wiped node votes again, and what its old self sent has all arrived.
func (c *chaos) wipe(n *node) bool {
	if !c.whole() || c.wipedAt != 0 && c.now < c.wipedAt+maxDelaySteps+maxFaultSteps {
		return false
	}
	c.wipedAt = c.now
	n.replaceDir("")
	c.lasting(n.start)
	return true
}

// attend restarts a node that has stopped for a reason that the runbook knows.
func (c *chaos) attend(n *node) {
	switch err := n.stoppedBy; {
	case errors.Is(err, errCrashed):
		c.note("crashed", n.number)
	case errors.Is(err, syscall.ENOSPC):
		c.note("stopped by a full disk", n.number)
	case errors.Is(err, syscall.EIO):
		c.note("stopped by a failed sync", n.number)
	case strings.Contains(err.Error(), "most nodes belong to another cluster") && n.state.Cluster != c.record.trading:
		c.note("lost the race to found", n.number)
		n.replaceDir("")
	default:
		c.failf("node %d stopped: %v", n.number, err)
	}
	c.after(c.random.IntN(maxFaultSteps/2), func() {
		if c.now < chaosSteps && !n.up() {
			c.troubleStart(n)
		}
		n.start()
	})
}

// troubleStart sometimes has a second fault follow the first, before or during recovery.
func (c *chaos) troubleStart(n *node) {
	if c.oneIn(4) {
		n.disk.Schedule(simdisk.Fault(1+c.random.IntN(3)), c.random.IntN(40))
	}
}

// begin starts the nodes empty, or grows one's lone history into a cluster.
func (c *chaos) begin() {
	if c.oneIn(3) {
		n := c.anyNode()
		n.serveAlone()
		c.note("lone history", n.number)
		// A majority that formed without it would refuse the history, so the faults wait.
		c.startAll()
		c.runUntil("the history founds the cluster", func() bool {
			return !slices.ContainsFunc(c.nodes, func(n *node) bool { return n.state.Cluster == 0 })
		})
		return
	}
	for _, n := range c.nodes {
		c.after(c.random.IntN(40), func() {
			c.troubleStart(n)
			n.start()
		})
	}
}

// simulate runs a world through faults, lets them all end, and returns the first broken promise.
func simulate(w *world) error {
	c := &chaos{world: w}
	for _, n := range w.nodes {
		n.onStop = c.attend
	}
	c.begin()
	// Some seeds have faults on each other's heels, and some have time to trade between them.
	pause := 80 << w.random.IntN(3)
	for w.now < chaosSteps && w.failure == nil {
		w.run(w.random.IntN(pause))
		n := w.leader()
		if n == nil || w.oneIn(2) {
			n = w.anyNode()
		}
		if f := faults[w.random.IntN(len(faults))]; f.strike(c, n) {
			w.note(f.name, n.number)
		}
	}
	for _, n := range w.nodes {
		n.disk.Schedule(0, 0)
	}
	w.run(maxFaultSteps + maxDelaySteps)
	return w.conclude()
}
