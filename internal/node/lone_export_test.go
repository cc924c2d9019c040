package node

import (
	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/journal"
)

// Streams returns what a lone node's gateways replay from.
func (n *Node) Streams() *stream.Router { return n.lone.stack.streams }

// Synced returns the last entry known to be on disk.
func (n *Node) Synced() journal.Index { return n.journal.Synced() }
