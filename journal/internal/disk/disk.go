package disk

import (
	"os"
	"path/filepath"
	"sync"
)

// A BootID names one run of the kernel, and so one life of the page cache. Zero is unknown.
type BootID [16]byte

// A Disk does the file operations that take space or promise durability. Its errors name the file.
type Disk interface {
	Allocate(f *os.File, offset, length int) error
	Write(f *os.File, b []byte, offset int) error
	// WriteBack sends a range to the device without promising that it is durable.
	WriteBack(f *os.File, offset, length int) error
	// Sync makes a file's bytes durable, or a directory's names.
	Sync(f *os.File) error
	// SyncMapped makes a range durable. mem maps f from its start.
	SyncMapped(f *os.File, mem []byte, from, to int) error
	Boot() BootID
	// Random fills b. It is here because whatever reaches the files must repeat in a simulation.
	Random(b []byte)
}

// A Scheduler is a Disk that also decides when background work happens. A journal on one starts
// no goroutines, and does their work on its caller's whenever Turn says so.
type Scheduler interface {
	Turn() bool
}

var (
	mountsMu sync.Mutex
	mounts   = map[string]Disk{}
)

// For returns the disk that holds a data directory: the [Host], unless a test has mounted another.
func For(dataDir string) Disk {
	mountsMu.Lock()
	defer mountsMu.Unlock()
	if d, ok := mounts[filepath.Clean(dataDir)]; ok {
		return d
	}
	return Host{}
}

// Mount puts d under a data directory, as spelt, until unmount is called.
func Mount(dataDir string, d Disk) (unmount func()) {
	mountsMu.Lock()
	defer mountsMu.Unlock()
	mounts[filepath.Clean(dataDir)] = d
	return func() {
		mountsMu.Lock()
		defer mountsMu.Unlock()
		delete(mounts, filepath.Clean(dataDir))
	}
}
