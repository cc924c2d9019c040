package node

import (
	"hash/crc32"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// A witness checksums events. It starts again at each checkpoint, so that nodes
// which have been upgraded one at a time fall back into step.
type witness struct {
	at      place
	sum     uint32
	version int // of the schema under which sum was begun

	noted        func(mark)
	checkpointed func(msg.Checkpoint)
}

func newWitness() *witness {
	return &witness{version: msg.Version, noted: func(mark) {}, checkpointed: func(msg.Checkpoint) {}}
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (w *witness) Take(events msg.EventRun) {
	summed, end := 0, 0
	for e := range events.All() {
		end += e.Size()
		t := e.Message().Template()
		if t != msg.TickID && t != msg.CheckpointID {
			continue
		}
		w.sum, summed = crc32.Update(w.sum, castagnoli, events[summed:end]), end
		if w.at.Tick++; w.version == msg.Version {
			w.noted(mark{w.at, uint64(w.sum)})
		}
		if t == msg.CheckpointID {
			c := *e.Message().Checkpoint()
			w.at, w.sum, w.version = place{Checkpoint: c.After}, 0, msg.Version
			w.checkpointed(c)
		}
	}
	w.sum = crc32.Update(w.sum, castagnoli, events[summed:])
}

func (w *witness) State(c *snap.Codec) {
	c.Section("witness", 1)
	snap.Int(c, &w.at.Checkpoint, &w.at.Tick)
	snap.Int(c, &w.sum)
	snap.Int(c, &w.version)
}
