// Package node is a serving venue: the appliance with every gateway that its venue
// file asks for. `serve` and `demo` run one, and so do the gateways' tests.
//
// In a cluster it is a standby, applying what is committed, until it is elected. When
// it stops leading it throws its venue away and loads another, since that one may hold
// commands that were never committed.
//
// It also takes snapshots, checks a standby's state against the leader's, and runs the
// followers of the journal. It must hold no rule of trading, and must start and stop things in a safe order.
package node
