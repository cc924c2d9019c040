// Package fix is the FIX 4.4 gateway. docs/fix.md describes the protocol.
//
//	socket ─► connection ─► journal ─► Ledger ─► archive ─► sender ─► socket
//
// A connection turns every message into a command with a note. The Ledger reads
// the notes back among the venue's events, live and in recovery alike, and it alone
// makes reports and gives out sequence numbers. A session is therefore a function
// of the journal, and whoever has the journal can take it over.
//
// quickfixgo parses messages and their groups. Its acceptor is not used: that owns
// its listener and a process-wide registry, and numbers a message as it sends it,
// which no replay could repeat.
//
// The package must translate and never decide, must send no number that the journal
// does not hold, and must let no client hold up another.
//
// What it exports is for the node that runs it, and is not meant for import.
package fix
