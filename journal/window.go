package journal

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

const (
	windowBytes = 256 << 10
	// glanceBytes is the first read after a jump. Reads double from there, so that following a
	// writer or bisecting copies little, and reading in bulk makes few system calls.
	glanceBytes = 2 << 10
)

// A window reads a segment, or its archive, through one buffer. Reading, unlike mapping, keeps
// resident memory flat and cannot raise SIGBUS when a writer trims the file.
type window struct {
	file     *os.File
	archived bool
	archive  archiveReader // of file, if archived
	start    int           // the segment's offset of buf[0]
	buf      []byte
	ahead    int // the least that the next read asks for
}

// open turns the window to another segment and forgets what it has read. An archive has its
// name before the segment loses its own, so looking in this order finds one of them.
func (w *window) open(dir string, number segmentNumber) (err error) {
	w.close()
	if w.file, err = os.Open(number.path(dir)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return w.openArchive(number.archivePath(dir))
}

func (w *window) openArchive(path string) (err error) {
	w.close()
	if w.file, err = os.Open(path); err == nil {
		w.archived = true
		w.archive.reset(w.file)
	}
	return err
}

// enter opens a segment, and reports whether it exists and has an intact header.
func (w *window) enter(dir string, number segmentNumber) (header, bool, error) {
	if err := w.open(dir, number); errors.Is(err, fs.ErrNotExist) {
		return header{}, false, nil
	} else if err != nil {
		return header{}, false, err
	}
	return w.header()
}

func (w *window) close() {
	if w.file != nil {
		discard(w.file)
	}
	w.file, w.archived = nil, false
	w.forget()
}

// forget drops what was read ahead, which a writer may have filled in since.
func (w *window) forget() { w.start, w.buf, w.ahead = 0, w.buf[:0], glanceBytes }

func (w *window) source() io.ReaderAt {
	if w.archived {
		return &w.archive
	}
	return w.file
}

// size is the segment's length, with any zeros after its entries.
func (w *window) size() (int, error) {
	if w.archived {
		err := w.archive.load()
		return w.archive.contentBytes, err
	}
	info, err := w.file.Stat()
	if err != nil {
		return 0, err
	}
	return int(info.Size()), nil
}

// at returns n bytes from offset, or fewer at the end of the file. The next call reuses them.
func (w *window) at(offset, n int) ([]byte, error) {
	if offset < w.start || offset+n > w.start+len(w.buf) {
		want := max(n, w.ahead)
		w.ahead = min(2*want, windowBytes)
		w.buf = slices.Grow(w.buf[:0], want)
		got, err := w.source().ReadAt(w.buf[:want], int64(offset))
		w.start, w.buf = offset, w.buf[:got]
		// A fault further on is for whoever reads that far.
		if got < n && err != nil && !errors.Is(err, io.EOF) {
			return nil, w.blame(offset+got, err)
		}
	}
	b := w.buf[offset-w.start:]
	return b[:min(n, len(b))], nil
}

// blame calls EIO damage, since that is how a bad sector or a checksumming file system says so.
func (w *window) blame(offset int, err error) error {
	if errors.Is(err, syscall.EIO) {
		return &DamageError{File: w.file.Name(), Offset: int64(offset), Reason: "the disk cannot read it"}
	}
	return err
}

func (w *window) header() (header, bool, error) {
	if w.archived {
		h, err := w.archive.header()
		return h, err == nil, err
	}
	var b [headerBytes]byte
	n, err := w.file.ReadAt(b[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return header{}, false, w.blame(0, err)
	}
	h, ok := parseHeader(b[:n], segmentMagic)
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
