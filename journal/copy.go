package journal

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"github.com/outcry/outcry/journal/internal/disk"
)

// copyFile copies as much as a file holds now, however it grows meanwhile.
func copyFile(d disk.Disk, from, to string) error {
	f, err := os.Open(from)
	if err != nil {
		return err
	}
	defer discard(f)
	info, err := f.Stat()
	if err != nil {
		return err
	}
	return copyStart(d, f, info.Size(), to)
}

// copyStart copies up to length bytes, syncs them and reads them back. It does not sync their name.
func copyStart(d disk.Disk, from *os.File, length int64, to string) error {
	sent, kept := crc32.New(castagnoli), crc32.New(castagnoli)
	err := disk.Create(d, to, func(w io.Writer) error {
		_, err := io.Copy(io.MultiWriter(w, sent), io.NewSectionReader(from, 0, length))
		return err
	})
	if err != nil {
		return err
	}
	f, err := os.Open(to)
	if err != nil {
		return err
	}
	defer discard(f)
	dropCache(f)
	if _, err := io.Copy(kept, f); err != nil {
		return err
	}
	if kept.Sum32() != sent.Sum32() {
		return fmt.Errorf("%s does not read back as it was written: check the disk", to)
	}
	return nil
}
