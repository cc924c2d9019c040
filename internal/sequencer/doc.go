// Package sequencer puts commands from many goroutines into one order, runs them
// through the venue on a pinned goroutine, journals them, and only then lets
// their events out.
//
//	Submit ─► command ring ─► pinned goroutine ─► event ring ─► journal ─► Sink
//
// The last two steps are the release. It has no goroutine of its own: whoever is
// in Await does it, for everyone's commands at once. That is the group commit,
// and it spares a lone caller the cost of waking anyone. For the same reason,
// under Config.Lend a releaser also does a small amount of matching itself.
//
// The package must not decide anything about trading, and the pinned goroutine
// must not touch a file, a socket, a lock or the allocator.
package sequencer
