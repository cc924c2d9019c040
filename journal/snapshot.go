package journal

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/outcry/outcry/journal/internal/disk"
)

const (
	snapshotTrailerBytes = skippableBytes + crc32.Size
	// snapshotWindowBytes is small enough for the decoder's history to stay in a core's cache.
	snapshotWindowBytes = 1 << 20
	snapshotBufferBytes = 64 << 10
)

// SnapshotPath names the file of the snapshot at an index. The file is tied to no journal,
// so it can be copied to another node that has the same entries.
func SnapshotPath(dir string, at Index) string {
	return filepath.Join(dir, snapshotsDir, numberedName(uint64(at), snapshotSuffix))
}

// Snapshots lists the snapshots in the data directory dir, newest first, without checking them.
func Snapshots(dir string) ([]Index, error) {
	indexes, err := listNumbered[Index](filepath.Join(dir, snapshotsDir), snapshotSuffix)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	slices.Reverse(indexes)
	return indexes, explain(err)
}

// WriteSnapshot stores what content writes as the state after the entry at, in the place of any
// snapshot there. It is atomic and durable. The writer is buffered, and an error from content is
// returned wrapped. Calls for one directory take turns.
func WriteSnapshot(dir string, at Index, content func(io.Writer) error) error {
	d, folder := disk.For(dir), filepath.Join(dir, snapshotsDir)
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return explain(err)
	}
	lock, err := awaitDir(folder)
	if err != nil {
		return explain(err)
	}
	// Whoever made the folder may have died before syncing its name.
	if err = cmp.Or(disk.SyncDir(d, dir), removeTemps(folder)); err == nil {
		err = disk.Replace(d, SnapshotPath(dir, at), func(out io.Writer) error { return packSnapshot(out, at, content) }, nil)
	}
	return explain(errors.Join(err, unlockDir(lock)))
}

func removeTemps(folder string) error {
	names, err := listNames(folder)
	for _, name := range names {
		if strings.HasSuffix(name, snapshotSuffix+disk.TempSuffix) {
			err = errors.Join(err, os.Remove(filepath.Join(folder, name)))
		}
	}
	return err
}

func packSnapshot(file io.Writer, at Index, content func(io.Writer) error) error {
	sum := crc32.New(castagnoli)
	out := io.MultiWriter(file, sum)
	if _, err := out.Write(wrap(header{version: formatVersion, index: at}.encode(snapshotMagic))); err != nil {
		return err
	}
	packer, err := zstd.NewWriter(out, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(snapshotWindowBytes), zstd.WithEncoderCRC(false))
	if err != nil {
		return err
	}
	if err := content(packer); err != nil {
		return err
	}
	if err := packer.Close(); err != nil {
		return err
	}
	_, err = file.Write(wrap(le.AppendUint32(nil, sum.Sum32())))
	return err
}

// CheckSnapshot checks a snapshot's version and the checksum of its whole file, without unpacking it.
func CheckSnapshot(dir string, at Index) error {
	f, err := os.Open(SnapshotPath(dir, at))
	if err != nil {
		return explain(err)
	}
	defer discard(f)
	_, err = checkSnapshot(f, at)
	return explain(err)
}

// checkSnapshot returns the compressed part of the file.
func checkSnapshot(f *os.File, at Index) (*io.SectionReader, error) {
	damaged := func(reason string) error { return &snapshotError{f.Name(), "is damaged: " + reason} }
	h, ok, err := readWrappedHeader(f, snapshotMagic)
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, damaged("its header is cut short or fails its checksum")
	}
	if err := h.checkVersion(f.Name()); err != nil {
		return nil, err
	}
	if h.index != at {
		return nil, damaged(fmt.Sprintf("its header says it was taken at entry %d", h.index))
	}
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	end, sum := max(info.Size()-snapshotTrailerBytes, wrappedHeaderBytes), crc32.New(castagnoli)
	if _, err := io.CopyBuffer(sum, io.NewSectionReader(f, 0, end), make([]byte, snapshotBufferBytes)); err != nil {
		return nil, err
	}
	var trailer [snapshotTrailerBytes]byte
	n, err := f.ReadAt(trailer[:], end)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.Equal(trailer[:n], wrap(le.AppendUint32(nil, sum.Sum32()))) {
		return nil, damaged("it is cut short or fails its checksum")
	}
	return io.NewSectionReader(f, wrappedHeaderBytes, end-wrappedHeaderBytes), nil
}

// ReadSnapshot checks a snapshot as [CheckSnapshot] does, and only then gives content a buffered
// reader of what was written. An error from content is returned wrapped, with the file's name.
func ReadSnapshot(dir string, at Index, content func(io.Reader) error) error {
	f, err := os.Open(SnapshotPath(dir, at))
	if err != nil {
		return explain(err)
	}
	defer discard(f)
	packed, err := checkSnapshot(f, at)
	if err != nil {
		return explain(err)
	}
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderLowmem(false), zstd.WithDecoderMaxWindow(snapshotWindowBytes))
	if err != nil {
		return explain(err)
	}
	defer decoder.Close()
	if err := content(bufio.NewReaderSize(decoder, snapshotBufferBytes)); err != nil {
		return fmt.Errorf("journal: snapshot %s: %w", f.Name(), err)
	}
	return nil
}

// SnapshotFindings sorts a directory's snapshots by whether a start could use them.
type SnapshotFindings struct {
	Good  []Index
	Ahead []Index // intact, but taken after the journal's last entry
	Bad   []Index
	// Faults has an error for each of Ahead and Bad, naming its file.
	Faults []error
}

// Err joins the faults.
func (f SnapshotFindings) Err() error { return errors.Join(f.Faults...) }

// CheckSnapshots checks the listed snapshots against a journal that ends at last. Beside a writer,
// list them before reading the journal. Any that has since been removed is passed over.
func CheckSnapshots(dir string, listed []Index, last Index) SnapshotFindings {
	var f SnapshotFindings
	for _, at := range listed {
		switch err := CheckSnapshot(dir, at); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			f.Bad, f.Faults = append(f.Bad, at), append(f.Faults, err)
		case at > last:
			f.Ahead, f.Faults = append(f.Ahead, at), append(f.Faults, aheadError(dir, at, last))
		default:
			f.Good = append(f.Good, at)
		}
	}
	return f
}

func aheadError(dir string, at, last Index) error {
	path := SnapshotPath(dir, at)
	return &snapshotError{path, fmt.Sprintf("is ahead of the journal: it was taken at entry %d, and the journal can be read up to entry %d", at, last)}
}
