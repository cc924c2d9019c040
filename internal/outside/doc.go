// Package outside gives tests what the repository does not hold: tools, data and privileges.
// A test that lacks one is skipped, or fails if CI=true.
//
// Nothing but tests may import it.
package outside
