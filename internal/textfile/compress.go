package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxWindowBytes bounds the memory that a zstd frame may ask for. The zstd tool has the same default.
const maxWindowBytes = 128 << 20

const (
	gzipMagic = "\x1f\x8b"
	zstdMagic = "\x28\xb5\x2f\xfd"
)

// decompress returns the plain bytes of r, and a function that frees the decompressor.
func decompress(r *bufio.Reader) (plain *bufio.Reader, release func(), err error) {
	magic, err := r.Peek(magicBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	switch {
	case bytes.HasPrefix(magic, []byte(gzipMagic)):
		z, err := gzip.NewReader(r)
		if err != nil {
			return nil, nil, explainDamage("gzip", err)
		}
		return bufio.NewReaderSize(unpacker{"gzip", z}, bufferBytes), func() {}, nil
	case string(magic) == zstdMagic || isSkippableFrame(magic):
		// With a concurrency of one the decoder starts no goroutine and reads no block ahead.
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindowBytes))
		if err != nil {
			return nil, nil, explainDamage("zstd", err)
		}
		return bufio.NewReaderSize(unpacker{"zstd", z}, bufferBytes), z.Close, nil
	}
	return r, func() {}, nil
}

// isSkippableFrame recognises the metadata frame with which parallel zstd writers begin.
func isSkippableFrame(magic []byte) bool {
	return len(magic) == magicBytes && magic[0]&0xf0 == 0x50 && string(magic[1:]) == "\x2a\x4d\x18"
}

// An unpacker puts a decompressor's errors in the user's terms.
type unpacker struct {
	format string
	source io.Reader
}

func (u unpacker) Read(p []byte) (int, error) {
	n, err := u.source.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explainDamage(u.format, err)
	}
	return n, err
}

func explainDamage(format string, err error) error {
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is cut short (%w); copy or compress the file again", format, io.ErrUnexpectedEOF)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd data needs a window above %d MiB (%w); compress it without --long", maxWindowBytes>>20, err)
	}
	return fmt.Errorf("the %s data cannot be read (%w); copy or compress the file again", format, err)
}
