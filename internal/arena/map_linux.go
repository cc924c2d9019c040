package arena

import "golang.org/x/sys/unix"

const mapFlags = unix.MAP_NORESERVE

// preferHugePages is advice only; tuning.HugePages reports a host that ignores it.
func preferHugePages(mem []byte) { _ = unix.Madvise(mem, unix.MADV_HUGEPAGE) }
