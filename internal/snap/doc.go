// Package snap encodes state for snapshots. One function describes a structure in
// both directions, so saving and loading cannot drift apart.
//
// Integers are varints, and everything else is built from them and from raw bytes.
// The package must know nothing of what it carries, nor of files.
package snap
