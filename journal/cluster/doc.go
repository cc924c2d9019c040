// Package cluster replicates a journal with Raft (go.etcd.io/raft), so that a venue
// survives the loss of a minority of its nodes. The journal is Raft's log, and every
// node keeps all of it. docs/failover.md describes what an operator sees.
//
// A replica is the protocol with no goroutine, clock or socket, which lets a
// simulator run it. A Member is the thin shell that gives it those.
//
// The package must not look inside an entry, and must write no consensus of its
// own: it only decides whom to propose as members.
package cluster
