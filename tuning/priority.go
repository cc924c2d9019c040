package tuning

// LowerPriority lowers the priority of the calling thread for good, so that it has about
// a third of another's share of a busy CPU. No lower: the collector stops every thread by waiting
// for each, so a starved one would hold up the rest. As with [Pin], the thread must be locked.
func LowerPriority() error { return lowerPriority() }
