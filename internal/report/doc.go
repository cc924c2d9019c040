// Package report writes the audit trail, trades, swap reports, daily market report, large positions and
// surveillance alerts of a data directory as CSV.
//
// Each is one pass over the journal with a second copy of the venue, so it takes no lock and asks nothing of a
// running node. Memory holds only live orders, positions and the day; trades wait in a temporary file.
package report
