package node

import (
	"github.com/outcry/outcry/gateway/fix"
	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/stream"
)

// A stack is an image of the venue with everything that its gateways derive from
// events. All of it is there whichever listeners are on, so that any node can use any snapshot.
type stack struct {
	*appliance.Image
	streams *stream.Router
	fix     *fix.Ledger
	rest    *rest.Memory
	market  *market.Hub
}

// A use says what a stack is for.
type use bool

const (
	live use = true  // serving, or standing by to
	cold use = false // taking a snapshot
)

// restore returns the stack in the newest good snapshot, or an empty one.
func (n *Node) restore(u use) (_ *stack, err error) {
	s := new(stack)
	derive := func() appliance.Derived {
		streams, ledger, seen := stream.NewRouter(n.data), fix.NewLedger(n.data), newWitness()
		s.streams, s.fix, s.rest, s.market = streams, ledger, rest.NewMemory(n.file.Limits.IdempotencyKeys), market.NewHub()
		d := appliance.Derived{
			Directory: new(directory.Directory),
			Parts:     []appliance.Part{streams, ledger, s.rest, seen}, // their order is part of the snapshot format
			Close:     func() { streams.Close(); ledger.Close() },
		}
		if u == live {
			seen.noted, seen.checkpointed = n.auditor.own, n.keeper.want
			d.Sinks = append([]sequencer.Sink{s.market.Take}, n.sinks...)
		}
		return d
	}
	s.Image, err = appliance.Restore(n.data, derive, func(err error) { n.log.Warn("passing over a bad snapshot", "cause", err) })
	if err == nil {
		n.keeper.found(s.Restored, s.Seq())
	}
	return s, err
}
