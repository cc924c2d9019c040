// Package csvrow builds the rows of reports, cell by cell under the names of their columns.
// Text goes through [textfile.AppendCell], so that no spreadsheet runs it. It does no I/O.
package csvrow
