package journal

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"
)

const (
	// blockBytes is how much of a segment goes into each zstd frame, and so the least that a
	// reader must unpack.
	blockBytes = 256 << 10
	// A block's row in the table is its packed length and its checksum.
	rowBytes       = 8
	maxPackedBytes = 2 * blockBytes
	// A repair can put several segments' worth of entries in one file.
	maxContentBytes = 64 * maxSegmentBytes
)

// packArchive writes the archive of a segment's first h.contentBytes bytes.
func packArchive(ctx context.Context, out io.Writer, h header, segment io.ReaderAt) error {
	packer, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(blockBytes), zstd.WithEncoderCRC(false), zstd.WithLowerEncoderMem(true))
	if err != nil {
		return err
	}
	if _, err := out.Write(wrap(h.encode(archiveMagic))); err != nil {
		return err
	}
	var packed, table []byte
	block := make([]byte, min(blockBytes, h.contentBytes))
	for at := uint64(0); at < h.contentBytes; at += blockBytes {
		if err := ctx.Err(); err != nil {
			return err
		}
		block = block[:min(blockBytes, h.contentBytes-at)]
		if _, err := segment.ReadAt(block, int64(at)); err != nil {
			return err
		}
		packed = packer.EncodeAll(block, packed[:0])
		table = le.AppendUint32(le.AppendUint32(table, uint32(len(packed))), crc32.Checksum(packed, castagnoli))
		if _, err := out.Write(packed); err != nil {
			return err
		}
	}
	_, err = out.Write(wrap(le.AppendUint32(table, crc32.Checksum(table, castagnoli))))
	return err
}

// unpacker works on its caller's goroutine, and never makes more than the buffer it is given holds.
var unpacker = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(maxPackedBytes))
})

// An archiveReader gives back the bytes of the segment that an archive was made from.
// An archive is whole before it has its name, so every fault in one is damage.
type archiveReader struct {
	file         *os.File
	contentBytes int
	starts       []int // of each block in the file, and then of the table; empty until loaded
	sums         []uint32
	held         int // the block in unpacked, or -1
	packed       []byte
	unpacked     []byte
}

func (a *archiveReader) reset(f *os.File) {
	a.file, a.contentBytes, a.starts, a.sums, a.held = f, 0, a.starts[:0], a.sums[:0], -1
}

func (a *archiveReader) damage(offset int, reason string) error {
	return &DamageError{File: a.file.Name(), Offset: int64(offset), Reason: reason}
}

func (a *archiveReader) header() (header, error) {
	h, ok, err := readWrappedHeader(a.file, archiveMagic)
	if err == nil && !ok {
		err = a.damage(0, "the archive's header is cut short or fails its checksum")
	}
	return h, err
}

// load reads the table of blocks, once.
func (a *archiveReader) load() error {
	if len(a.starts) > 0 {
		return nil
	}
	h, err := a.header()
	if err != nil {
		return err
	}
	if err := h.checkVersion(a.file.Name()); err != nil {
		return err
	}
	if h.contentBytes > maxContentBytes {
		return a.damage(0, fmt.Sprintf("it claims %d bytes, which no segment holds", h.contentBytes))
	}
	info, err := a.file.Stat()
	if err != nil {
		return err
	}
	tableBytes := roundUp(int(h.contentBytes), blockBytes) / blockBytes * rowBytes
	b := make([]byte, skippableBytes+tableBytes+crc32.Size)
	tableAt := max(int(info.Size())-len(b), wrappedHeaderBytes)
	n, err := a.file.ReadAt(b, int64(tableAt))
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	table := unwrap(b[:n])
	if len(table) != tableBytes+crc32.Size || le.Uint32(table[tableBytes:]) != crc32.Checksum(table[:tableBytes], castagnoli) {
		return a.damage(tableAt, "the archive's table is cut short or fails its checksum")
	}
	starts, sums, end := a.starts, a.sums, wrappedHeaderBytes
	for row := range slices.Chunk(table[:tableBytes], rowBytes) {
		if le.Uint32(row) > maxPackedBytes {
			return a.damage(tableAt, "the archive's table claims an oversized block")
		}
		starts, sums, end = append(starts, end), append(sums, le.Uint32(row[4:])), end+int(le.Uint32(row))
	}
	if end != tableAt {
		return a.damage(tableAt, "the archive's table does not add up to its length")
	}
	starts = append(starts, end)
	a.contentBytes, a.starts, a.sums = int(h.contentBytes), starts, sums
	return nil
}

func (a *archiveReader) ReadAt(b []byte, offset int64) (n int, err error) {
	if err := a.load(); err != nil {
		return 0, err
	}
	for n < len(b) {
		at := int(offset) + n
		if at >= a.contentBytes {
			return n, io.EOF
		}
		if err := a.unpack(at / blockBytes); err != nil {
			return n, err
		}
		n += copy(b[n:], a.unpacked[at%blockBytes:])
	}
	return n, nil
}

func (a *archiveReader) unpack(block int) error {
	if a.held == block {
		return nil
	}
	a.held = -1
	start, length := a.starts[block], a.starts[block+1]-a.starts[block]
	a.packed = slices.Grow(a.packed[:0], length)[:length]
	if _, err := a.file.ReadAt(a.packed, int64(start)); err != nil {
		return err
	}
	if crc32.Checksum(a.packed, castagnoli) != a.sums[block] {
		return a.damage(start, "a block of the archive fails its checksum")
	}
	decoder, err := unpacker()
	if err != nil {
		return err
	}
	const slackBytes = 64 // lets the decoder use its wide copies
	want := min(blockBytes, a.contentBytes-block*blockBytes)
	a.unpacked, err = decoder.DecodeAll(a.packed, slices.Grow(a.unpacked[:0], want+slackBytes))
	if err != nil || len(a.unpacked) != want {
		return a.damage(start, fmt.Sprintf("a block of the archive does not unpack to %d bytes", want))
	}
	a.held = block
	return nil
}
