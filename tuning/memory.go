package tuning

// HugePages settles the use of transparent huge pages, which arenas ask for
// themselves with MADV_HUGEPAGE. With on, it changes nothing and reports if that
// request cannot be met. Otherwise it disables them for the whole process; do
// that before the arenas are touched.
func HugePages(on bool) error {
	if on {
		return checkHugePages()
	}
	return disableHugePages()
}

// Prefault backs every page of some anonymous, writable mappings with memory, so
// that no first store faults. Their contents are kept. Nothing else may use them
// during the call.
func Prefault(regions [][]byte) error { return prefault(regions) }

// Lock makes regions resident and keeps them out of swap until they are
// unmapped. After a refusal none of them is locked.
func Lock(regions [][]byte) error { return lock(regions) }
