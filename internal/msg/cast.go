//go:build amd64 || arm64 || loong64 || ppc64le || riscv64

package msg

import "unsafe"

// Blocks are read and written in place, as structs with the wire's own layout,
// which leaves no encoding step on the pinned goroutine. That needs a
// little-endian processor that tolerates unaligned words. The tests hold every
// struct to its portable twin, encoding/binary.

func sizeOf[T any]() int {
	var v T
	return int(unsafe.Sizeof(v))
}

// cast views the start of b as a T, which must hold no pointers.
func cast[T any](b []byte) *T {
	return (*T)(unsafe.Pointer(unsafe.SliceData(b[:unsafe.Sizeof(*new(T))])))
}

func castSlice[T any](b []byte, n int) []T {
	if n == 0 { // a pointer to even one entry could reach past the end of b
		return []T{}
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(b[:n*sizeOf[T]()]))), n)
}

func bytesOf[T any](v []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*sizeOf[T]())
}
