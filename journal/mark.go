package journal

import (
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

const (
	markName = "mark"
	// The mark is stored twice, in separate sectors, one copy after the other:
	// whenever the writer stops, at least one copy is whole.
	markCopyBytes  = 64
	markCopyStride = 512
	markFileBytes  = 2 * markCopyStride
)

// A bootID names one run of the kernel, and so one life of the page cache. Zero is unknown.
type bootID [16]byte

// A mark records how far the journal has been acknowledged. It is stored only after what it
// says is true, so a stale mark is weaker than the truth but never wrong, and needs no sync.
type mark struct {
	id      journalID
	boot    bootID
	synced  Index         // on disk
	acked   Index         // in the page cache of boot
	segment segmentNumber // holds the newest entry; only used to name the file in an error
}

// binding returns the last index that must be readable during the given boot.
func (m *mark) binding(boot bootID) Index {
	if boot == m.boot && boot != (bootID{}) {
		return max(m.synced, m.acked)
	}
	return m.synced
}

func (m *mark) put(file []byte) {
	b := file[:markCopyBytes]
	le.PutUint32(b[4:], formatVersion)
	copy(b[8:], m.id[:])
	copy(b[24:], m.boot[:])
	le.PutUint64(b[40:], uint64(m.synced))
	le.PutUint64(b[48:], uint64(m.acked))
	le.PutUint64(b[56:], uint64(m.segment))
	le.PutUint32(b, crc32.Checksum(b[4:], castagnoli))
	copy(file[markCopyStride:], b)
}

func parseMark(file []byte) (mark, bool) {
	for at := 0; at+markCopyBytes <= len(file); at += markCopyStride {
		b := file[at : at+markCopyBytes]
		if le.Uint32(b) == crc32.Checksum(b[4:], castagnoli) && le.Uint32(b[4:]) == formatVersion {
			return mark{
				id:      journalID(b[8:24]),
				boot:    bootID(b[24:40]),
				synced:  Index(le.Uint64(b[40:])),
				acked:   Index(le.Uint64(b[48:])),
				segment: segmentNumber(le.Uint64(b[56:])),
			}, true
		}
	}
	return mark{}, false
}

// readMark reports false if the mark is missing or corrupt.
func readMark(dir string) (mark, bool, error) {
	f, err := os.Open(filepath.Join(dir, markName))
	if errors.Is(err, fs.ErrNotExist) {
		return mark{}, false, nil
	}
	if err != nil {
		return mark{}, false, err
	}
	defer discard(f)
	var b [markFileBytes]byte
	for range 8 { // one read can overlap a live writer's stores to both copies
		n, err := f.ReadAt(b[:], 0)
		// EIO is how a bad sector or a checksumming file system says corrupt.
		if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, syscall.EIO) {
			return mark{}, false, err
		}
		if m, ok := parseMark(b[:n]); ok {
			return m, true, nil
		}
	}
	return mark{}, false, nil
}

// createMark replaces the mark in dir atomically and durably, and maps it.
func createMark(d disk, dir string, m mark) (*mappedFile, error) {
	path := filepath.Join(dir, markName)
	f, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return nil, err
	}
	defer discard(f)
	b := make([]byte, markFileBytes)
	m.put(b)
	if err := d.write(f, b, 0); err != nil {
		return nil, err
	}
	if err := d.sync(f); err != nil {
		return nil, err
	}
	if err := os.Rename(f.Name(), path); err != nil {
		return nil, err
	}
	if err := syncDir(d, dir); err != nil {
		return nil, err
	}
	return mapFile(path, markFileBytes)
}
