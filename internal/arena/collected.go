package arena

import "unsafe"

const hugePageBytes = 2 << 20

// Collected returns bytes that are faulted in, on huge pages if the host has them. Unlike
// a Pool's they are the collector's to free, so they suit memory whose last user is not known.
func Collected(size int) []byte {
	whole := (size + hugePageBytes - 1) &^ (hugePageBytes - 1)
	mem := make([]byte, whole+hugePageBytes)
	mem = mem[-uintptr(unsafe.Pointer(&mem[0]))%hugePageBytes:][:whole]
	adviseHuge(mem)
	clear(mem)
	return mem[:size:size]
}
