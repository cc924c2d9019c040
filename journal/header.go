package journal

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

const (
	formatVersion = 1
	headerBytes   = 64
)

// A magic says which kind of file a header opens.
type magic string

const (
	segmentMagic  magic = "OUTCRYJL"
	archiveMagic  magic = "OUTCRYAR"
	snapshotMagic magic = "OUTCRYSN"
)

// A journalID is drawn at random when a journal is created.
type journalID [16]byte

// seed starts every entry's sum, so that data shaped like an entry never passes for one.
func (id journalID) seed() uint32 { return crc32.Checksum(id[:], castagnoli) }

// A header opens a file. Every format version keeps the magic, the version and the sum
// where they are, so that a newer file can be told from a damaged one.
type header struct {
	version      uint32
	id           journalID     // of a segment or an archive
	number       segmentNumber // of a segment or an archive
	contentBytes uint64        // of an archive
	index        Index         // of a snapshot
}

func (h header) encode(m magic) []byte {
	b := make([]byte, headerBytes)
	copy(b, m)
	le.PutUint32(b[8:], h.version)
	copy(b[16:], h.id[:])
	le.PutUint64(b[32:], uint64(h.number))
	le.PutUint64(b[40:], h.contentBytes)
	le.PutUint64(b[48:], uint64(h.index))
	le.PutUint32(b[60:], crc32.Checksum(b[:60], castagnoli))
	return b
}

func parseHeader(b []byte, m magic) (header, bool) {
	if len(b) < headerBytes || magic(b[:8]) != m || le.Uint32(b[60:]) != crc32.Checksum(b[:60], castagnoli) {
		return header{}, false
	}
	return header{
		version:      le.Uint32(b[8:]),
		id:           journalID(b[16:32]),
		number:       segmentNumber(le.Uint64(b[32:])),
		contentBytes: le.Uint64(b[40:]),
		index:        Index(le.Uint64(b[48:])),
	}, true
}

func (h header) checkVersion(path string) error {
	if h.version != formatVersion {
		return fmt.Errorf("%s has format version %d, and this program reads version %d: use a newer release", path, h.version, formatVersion)
	}
	return nil
}

// Archives and snapshots keep their own records in zstd's skippable frames, so that the
// ordinary zstd tool can unpack them.
const (
	skippableMagic     = 0x184d2a50
	skippableBytes     = 8
	wrappedHeaderBytes = skippableBytes + headerBytes
)

func wrap(record []byte) []byte {
	return append(le.AppendUint32(le.AppendUint32(nil, skippableMagic), uint32(len(record))), record...)
}

// unwrap returns the record in b, or nil unless b is exactly one skippable frame.
func unwrap(b []byte) []byte {
	if len(b) < skippableBytes || le.Uint32(b) != skippableMagic || int64(le.Uint32(b[4:])) != int64(len(b)-skippableBytes) {
		return nil
	}
	return b[skippableBytes:]
}

func readWrappedHeader(f *os.File, m magic) (header, bool, error) {
	var b [wrappedHeaderBytes]byte
	n, err := f.ReadAt(b[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return header{}, false, err
	}
	h, ok := parseHeader(unwrap(b[:n]), m)
	return h, ok, nil
}
