package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/transform"
)

const (
	bufferBytes = 64 << 10
	magicBytes  = 4
	headBytes   = 512 // the most that is looked at to tell the encoding
)

// A Reader yields a file's text as valid UTF-8, with no byte-order mark and no NUL.
type Reader struct {
	text    io.Reader
	cleaner cleaner
	release func()
}

// Open starts reading r. It undoes gzip or zstd, UTF-16 and UTF-32, and reads bytes that are not
// UTF-8 as Windows-1252. A binary file is an error, from Open or from Read; so is a compressed one
// that is cut short. Open waits for four bytes and the first line, and Read for one character.
func Open(r io.Reader) (*Reader, error) {
	plain, release, err := decompress(bufio.NewReaderSize(r, bufferBytes))
	if err != nil {
		return nil, err
	}
	t := &Reader{release: release}
	if err := t.decode(plain); err != nil {
		release()
		return nil, err
	}
	return t, nil
}

func (t *Reader) decode(plain *bufio.Reader) error {
	head, err := peekHead(plain)
	if err != nil {
		return err
	}
	if err := refuseKnownFormat(head); err != nil {
		return err
	}
	wide, markBytes := detectEncoding(head)
	if wide == nil && looksBinary(head) {
		return errBinary
	}
	if _, err := plain.Discard(markBytes); err != nil {
		return err
	}
	var source io.Reader = plain
	if wide != nil {
		source = transform.NewReader(plain, wide.NewDecoder())
		t.cleaner.wasWide = true
	}
	t.text = transform.NewReader(source, &t.cleaner)
	return nil
}

// peekHead returns the start of the stream, waiting for no more than its first line.
func peekHead(r *bufio.Reader) ([]byte, error) {
	for want := magicBytes; ; want++ {
		want = min(max(want, r.Buffered()), headBytes)
		head, err := r.Peek(want)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if len(head) < want || want == headBytes || bytes.ContainsAny(head, "\r\n") {
			return head, nil
		}
	}
}

// Read implements io.Reader.
func (t *Reader) Read(p []byte) (int, error) { return t.text.Read(p) }

// Legacy reports whether any byte so far was not UTF-8 and was read as Windows-1252. That is a
// guess, so callers should warn. It may turn true at any point in the file.
func (t *Reader) Legacy() bool { return t.cleaner.legacy }

// Close frees the decompressor. It does not close the stream given to Open.
func (t *Reader) Close() error {
	t.release()
	return nil
}
