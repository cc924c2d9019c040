package journal

import (
	"errors"
	"io"
	"os"
)

const windowBytes = 256 << 10

// A window reads a segment through one buffer. Reading, unlike mapping, keeps resident
// memory flat and cannot raise SIGBUS when a writer trims the file.
type window struct {
	file  *os.File
	start int // the file offset of buf[0]
	buf   []byte
}

// open turns the window to another file and forgets what it has read.
func (w *window) open(path string) (err error) {
	w.close()
	w.file, err = os.Open(path)
	return err
}

func (w *window) close() {
	if w.file != nil {
		discard(w.file)
	}
	w.file, w.start, w.buf = nil, 0, w.buf[:0]
}

// at returns n bytes from offset, or fewer at the end of the file. The next call reuses them.
func (w *window) at(offset, n int) ([]byte, error) {
	if offset < w.start || offset+n > w.start+len(w.buf) {
		if cap(w.buf) < n {
			w.buf = make([]byte, roundUp(n, windowBytes))
		}
		got, err := w.file.ReadAt(w.buf[:cap(w.buf)], int64(offset))
		w.start, w.buf = offset, w.buf[:got]
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	b := w.buf[offset-w.start:]
	return b[:min(n, len(b))], nil
}

func (w *window) header() (header, bool, error) {
	var b [headerBytes]byte
	n, err := w.file.ReadAt(b[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return header{}, false, err
	}
	h, ok := parseHeader(b[:n])
	return h, ok, nil
}

// frame reports whether an intact entry starts at offset.
func (w *window) frame(offset int, seed uint32) (frame, bool, error) {
	b, err := w.at(offset, frameHeaderBytes)
	size := claimedFrameBytes(b)
	if size == 0 {
		return frame{}, false, err
	}
	b, err = w.at(offset, size)
	// The buffer may have been read again, and a live writer may have changed the header.
	if len(b) < size || claimedFrameBytes(b) != size {
		return frame{}, false, err
	}
	f, ok := parseFrame(b, seed)
	return f, ok, nil
}
