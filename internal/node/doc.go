// Package node is a serving venue: the appliance with every gateway that its venue
// file asks for. `serve` and `demo` run one, and so do the gateways' tests.
//
// It must only wire things together, and start and stop them in a safe order.
package node
