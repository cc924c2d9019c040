//go:build !linux

package arena

import "golang.org/x/sys/unix"

func reserve(size int) ([]byte, error) {
	return unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
}

func enlarge(mem []byte, size int) ([]byte, error) {
	larger, err := reserve(size)
	if err != nil {
		return nil, err
	}
	copy(larger, mem)
	return larger, unix.Munmap(mem)
}

func adviseHuge([]byte) {}
