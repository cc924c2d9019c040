// Package ctl is `outcry ctl`: it calls a venue's HTTP gateway and prints the
// answers. docs/ctl.md describes it.
//
// It must pass names and decimals on as they were typed and leave every rule to
// the venue, never let a write take effect twice, and print nothing from the
// network that a terminal would obey.
package ctl
