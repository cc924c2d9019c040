package journal

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/journal/internal/disk"
)

var pageBytes = os.Getpagesize()

// A mappedFile is a shared, writable mapping. It may reach past the end of the file.
type mappedFile struct {
	file *os.File
	mem  []byte
}

func mapFile(path string, length int) (*mappedFile, error) {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	m := &mappedFile{file: f}
	err = disk.Call("map", f, func() (err error) {
		m.mem, err = unix.Mmap(int(f.Fd()), 0, length, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
		return err
	})
	if err != nil {
		discard(f)
		return nil, err
	}
	return m, nil
}

func (m *mappedFile) close() error {
	return errors.Join(disk.Call("unmap", m.file, func() error { return unix.Munmap(m.mem) }), m.file.Close())
}

func (m *mappedFile) advise(from, to, advice int) error {
	return disk.Call("madvise", m.file, func() error { return unix.Madvise(m.mem[roundDown(from, pageBytes):to], advice) })
}

// release takes a range out of the process's resident memory. The page cache keeps the
// bytes, and remembers which are still to be written.
func (m *mappedFile) release(from, to int) {
	_ = m.advise(from, to, unix.MADV_DONTNEED) // refused for locked memory, which is meant to stay
}

// touch faults in a range of whole pages by storing to their last bytes, which must be zero.
func (m *mappedFile) touch(from, to int) error {
	return m.store(func() {
		for at := to - 1; at >= from; at -= pageBytes {
			m.mem[at] = 0
		}
	})
}

// store runs stores to the mapping and turns SIGBUS into an error. Allocating ahead cannot
// rule it out: a copy-on-write file system needs new space for each rewrite of a page.
func (m *mappedFile) store(stores func()) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch r := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = fmt.Errorf("write %s: the kernel refused a mapped page: the disk is full or failing, or the file was cut short", m.file.Name())
		default:
			panic(r)
		}
	}()
	stores()
	return nil
}
