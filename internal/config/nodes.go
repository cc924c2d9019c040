package config

import (
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
)

// NodeID numbers a cluster's nodes from 1.
type NodeID uint8

// A Node is one entry of [[nodes]].
type Node struct {
	ID   NodeID
	Peer string
	Listen
}

func (n *Node) keys(d *decoder) []key {
	id := func(v *value) error {
		if err := whole((*uint8)(&n.ID), 1, 255)(v); err != nil {
			return err
		}
		return d.claim(identity{nodeKind, strconv.Itoa(int(n.ID))}, v)
	}
	// tcp claims an address, which others must be able to dial.
	tcp := func(dst *string, read func(*string) reader) reader {
		return func(v *value) error {
			if err := read(dst)(v); err != nil || *dst == "" {
				return err
			}
			if at, _ := netip.ParseAddrPort(*dst); strings.HasSuffix(*dst, ":0") || at.Addr().IsUnspecified() {
				return errors.New("others connect to this, so it needs the node's own address and a fixed port")
			}
			return d.claim(identity{addressKind, *dst}, v)
		}
	}
	return []key{
		required("id", id),
		required("peer", tcp(&n.Peer, address)),
		required("http", tcp(&n.HTTP, address)),
		optional("binary", tcp(&n.Binary, addressOrOff)),
		optional("fix", tcp(&n.FIX, addressOrOff)),
		optional("feed_snapshot", tcp(&n.FeedSnapshot, addressOrOff)),
		optional("feed_requests", addressOrOff(&n.FeedRequests)),
	}
}

func (d *decoder) readNode(t *value) error {
	var n Node
	err := readTable(t, n.keys(d))
	d.file.Nodes = append(d.file.Nodes, n)
	return err
}

func (d *decoder) checkNodes(root *value) error {
	f := &d.file
	if len(f.Nodes) == 0 {
		return nil
	}
	first := root.member("nodes").children[0]
	switch {
	case len(f.Nodes) != 3 && len(f.Nodes) != 5:
		return first.refuse(fmt.Errorf("a cluster has 3 or 5 nodes, and the file lists %d", len(f.Nodes)))
	case f.Venue.ClusterKey == [32]byte{}:
		return first.refuse(errors.New("nodes know each other by a secret; add cluster_secret under [venue]"))
	case f.Venue.Ack == AckMemory:
		f.Venue.Ack, f.Warnings = AckDisk, append(f.Warnings, `ack = "memory" does not apply to a cluster, which waits for a majority's disks`)
	}
	return nil
}

// Node returns one of the cluster's nodes, or nil.
func (f *File) Node(id NodeID) *Node {
	for i := range f.Nodes {
		if f.Nodes[i].ID == id {
			return &f.Nodes[i]
		}
	}
	return nil
}
