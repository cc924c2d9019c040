// Package statement is what a settlement cycle tells each member and agent, and its forms:
// JSON, CSV, a printable page, and the archive that holds a cycle's statements. It works nothing out.
package statement
