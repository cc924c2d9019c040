package cluster

import (
	"fmt"
	"slices"
)

// maxDelaySteps is several election time-outs.
const maxDelaySteps = 400

type link struct{ from, to Number }

// A network stands in for the transport. It is harsher than TCP: a frame can overtake
// another, arrive twice, or outlive the processes at both ends.
type network struct {
	world  *world
	cuts   map[link]int // how many partitions block each link
	storms int          // while there is one, frames are lost, repeated and held up
}

func (net *network) send(l link, f frame) {
	w := net.world
	fmt.Fprintln(w.trace, w.now, l)
	w.trace.Write(f)
	delay := 1 + w.random.IntN(2)
	if net.storms > 0 {
		switch w.random.IntN(10) {
		case 0, 1:
			w.reached["lost frame"]++
			return
		case 2:
			w.reached["repeated frame"]++
			net.carry(l, f, w.random.IntN(maxDelaySteps))
		case 3:
			w.reached["delayed frame"]++
			delay = w.random.IntN(maxDelaySteps)
		default:
			delay = w.random.IntN(12)
		}
	}
	net.carry(l, f, delay)
}

func (net *network) carry(l link, f frame, delay int) {
	net.deliver(l, delay, func(r *replica) error { return r.receive(l.from, f) })
}

// hangUp tells one end that the other's connection has closed.
func (net *network) hangUp(l link) {
	net.deliver(l, 2, func(r *replica) error { r.lose(l.from); return nil })
}

func (net *network) deliver(l link, delay int, do func(*replica) error) {
	w := net.world
	w.after(delay, func() {
		if net.cuts[l] > 0 || int(l.to) > len(w.nodes) {
			return
		}
		if to := w.node(l.to); to.replica != nil && slices.Contains(to.replica.nodes, l.from) {
			to.inbox = append(to.inbox, do)
		}
	})
}

// block cuts the links that chosen picks, until mend is called.
func (net *network) block(chosen func(link) bool) (mend func()) {
	var cut []link
	for _, from := range net.world.nodes {
		for _, to := range net.world.nodes {
			if l := (link{from.number, to.number}); from != to && chosen(l) {
				cut = append(cut, l)
				net.cuts[l]++
			}
		}
	}
	return func() {
		for _, l := range cut {
			net.cuts[l]--
		}
	}
}

// apart picks the links between some nodes and the rest, both ways.
func apart(side ...Number) func(link) bool {
	return func(l link) bool { return slices.Contains(side, l.from) != slices.Contains(side, l.to) }
}
