// Package whatif reads a default from a JSON file, runs it through the waterfall that a live default
// takes, and sums the draws up by member. docs/default.md describes the file. It touches no venue.
package whatif
