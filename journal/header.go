package journal

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	formatVersion = 1
	headerBytes   = 64
	headerMagic   = "OUTCRYJL"
	segmentsDir   = "journal"
	segmentSuffix = ".seg"
)

// A journalID is drawn at random when a journal is created.
type journalID [16]byte

// seed starts every entry's sum, so that data shaped like an entry never passes for one.
func (id journalID) seed() uint32 { return crc32.Checksum(id[:], castagnoli) }

// A segmentNumber counts segments from 1. Files are named by it and not by their first
// index, so that a segment can be made ready before that index is known.
type segmentNumber uint64

func (n segmentNumber) name() string { return fmt.Sprintf("%012d%s", uint64(n), segmentSuffix) }

func (n segmentNumber) path(dir string) string { return filepath.Join(dir, n.name()) }

// listSegments returns the numbers of the segment files in dir, in order.
func listSegments(dir string) ([]segmentNumber, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var numbers []segmentNumber
	for _, file := range files {
		n, err := strconv.ParseUint(strings.TrimSuffix(file.Name(), segmentSuffix), 10, 64)
		if err == nil && n > 0 && segmentNumber(n).name() == file.Name() {
			numbers = append(numbers, segmentNumber(n))
		}
	}
	return numbers, nil
}

// A header opens a segment. Every format version keeps the magic, the version and the sum
// where they are, so that a newer file can be told from a damaged one.
type header struct {
	version uint32
	id      journalID
	number  segmentNumber
}

func (h header) encode() []byte {
	b := make([]byte, headerBytes)
	copy(b, headerMagic)
	le.PutUint32(b[8:], h.version)
	copy(b[16:], h.id[:])
	le.PutUint64(b[32:], uint64(h.number))
	le.PutUint32(b[60:], crc32.Checksum(b[:60], castagnoli))
	return b
}

func parseHeader(b []byte) (header, bool) {
	if len(b) < headerBytes || string(b[:8]) != headerMagic || le.Uint32(b[60:]) != crc32.Checksum(b[:60], castagnoli) {
		return header{}, false
	}
	return header{version: le.Uint32(b[8:]), id: journalID(b[16:32]), number: segmentNumber(le.Uint64(b[32:]))}, true
}
