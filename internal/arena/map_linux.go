package arena

import "golang.org/x/sys/unix"

func reserve(size int) ([]byte, error) {
	mem, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err == nil {
		adviseHuge(mem)
	}
	return mem, err
}

// enlarge moves page tables, not contents, so it commits no memory.
func enlarge(mem []byte, size int) ([]byte, error) {
	return unix.Mremap(mem, size, unix.MREMAP_MAYMOVE)
}

// adviseHuge is advice only; tuning.HugePages reports a host that ignores it.
func adviseHuge(mem []byte) { _ = unix.Madvise(mem, unix.MADV_HUGEPAGE) }
