package sequencer

// prefetch asks for what the venue will need some ten commands from now: two cache lines of commands
// to read, and five of events to write. Both rings' lines were last in another core's cache.
// It cannot fault, wherever those lie.
//
//go:noescape
func prefetch(command, event *byte)
