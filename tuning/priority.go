package tuning

import "runtime"

// InBackground runs work on a thread that gives way to others, and returns when work has. The thread
// has about a third of another's share of a busy CPU. No less: the collector stops every thread by
// waiting for each, so a starved one would hold up the rest. If the host refuses, it competes on equal terms.
func InBackground(work func()) {
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		// The goroutine ends still locked, so its thread, and that priority, ends with it.
		runtime.LockOSThread()
		_ = lowerPriority()
		work()
	}()
	<-ended
}
