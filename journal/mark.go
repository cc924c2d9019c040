package journal

import (
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/outcry/outcry/journal/internal/disk"
)

const (
	markName = "mark"
	// A cut is a mark whose synced index is also where the journal ends. It exists only while
	// the entries after that are being erased, and overrides the mark.
	cutName = "cut"
	// The mark is stored twice, in separate sectors, one copy after the other:
	// whenever the writer stops, at least one copy is whole.
	markCopyBytes  = 64
	markCopyStride = 512
	markFileBytes  = 2 * markCopyStride
)

// A mark records how far the journal has been acknowledged. It is stored only after what it
// says is true, so a stale mark is weaker than the truth but never wrong, and needs no sync.
type mark struct {
	id      journalID
	boot    disk.BootID
	synced  Index         // on disk
	acked   Index         // in the page cache of boot
	segment segmentNumber // holds the newest entry; only used to name the file in an error
}

// binding returns the last index that must be readable during the given boot.
func (m *mark) binding(boot disk.BootID) Index {
	if boot == m.boot && boot != (disk.BootID{}) {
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
				boot:    disk.BootID(b[24:40]),
				synced:  Index(le.Uint64(b[40:])),
				acked:   Index(le.Uint64(b[48:])),
				segment: segmentNumber(le.Uint64(b[56:])),
			}, true
		}
	}
	return mark{}, false
}

// readBound returns the cut if there is one, and otherwise the mark.
func readBound(dir string) (m mark, ok, cut bool, err error) {
	if m, ok, err = readMark(filepath.Join(dir, cutName)); ok || err != nil {
		return m, ok, ok, err
	}
	m, ok, err = readMark(filepath.Join(dir, markName))
	return m, ok, false, err
}

// readMark reports false if the file is missing or corrupt.
func readMark(path string) (mark, bool, error) {
	f, err := os.Open(path)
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

// writeMark replaces a mark or a cut, atomically and durably.
func writeMark(d disk.Disk, path string, m mark) error {
	b := make([]byte, markFileBytes)
	m.put(b)
	return disk.Replace(d, path, func(w io.Writer) error {
		_, err := w.Write(b)
		return err
	}, nil)
}
