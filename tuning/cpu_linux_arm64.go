package tuning

func readCounter() uint64
func relax()

// checkCounter has nothing to check: the architecture gives all cores one counter
// at a fixed rate, and Linux lets processes read it.
func checkCounter() error { return nil }
