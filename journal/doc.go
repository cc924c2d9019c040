// Package journal keeps an ordered log of opaque entries in memory-mapped segment files,
// and gives back every acknowledged entry after a crash.
//
// A writer calls [Open], which replays what is there, then [Journal.Append] any number of
// times for each [Journal.Commit]. [Read] reads a journal without disturbing its writer.
// A [Reader] follows it from any entry, and [Acknowledged] says how far it is committed.
//
// [WriteSnapshot] stores a state for [ReadSnapshot], so that [Options.From] can skip the entries
// before it, and [Archive] compresses old segments. [Backup] copies a data directory. [Examine]
// finds what is wrong with one, and [Repair.Mend] mends it.
//
// The package must not interpret an entry's data, drop anything acknowledged unless told to,
// or acknowledge anything after a failure. The file format and the recovery rules are in
// docs/journal.md.
package journal
