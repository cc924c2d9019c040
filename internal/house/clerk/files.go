package clerk

import (
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/house/statement"
)

var errNoCheckpoint = errors.New("there is no checkpoint")

func (c *Clerk) checkpointPath() string { return filepath.Join(c.dir, "checkpoint") }

func (c *Clerk) archivePath(cycle uint64) string {
	return filepath.Join(c.dir, fmt.Sprintf("cycle-%06d.zip", cycle))
}

// replace leaves the old file or the whole new one. The directory is not synced: a file that a power cut takes back is made again.
func (c *Clerk) replace(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(c.dir, 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	if err := errors.Join(write(file), file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return os.Rename(file.Name(), path)
}

func (c *Clerk) archive(y statement.Cycle, statements []*statement.Statement) error {
	return c.replace(c.archivePath(y.Number), func(w io.Writer) error { return statement.WriteArchive(w, statements) })
}

// Statements returns those of a cycle that are wanted.
func (c *Clerk) Statements(y statement.Cycle, wanted func(member, origin string) bool) ([]*statement.Statement, error) {
	statements, err := statement.ReadArchive(c.archivePath(y.Number), wanted)
	if err != nil {
		err = fmt.Errorf("the statements of %s cannot be read; stop the node and delete its clearing directory to have them made again: %w", y.Name, err)
	}
	return statements, err
}

// save writes the house, which only this goroutine changes, and then its place in the journal.
func (c *Clerk) save() error {
	if c.saveAt = time.Now().Add(checkpointEvery); c.at == c.saved {
		return nil
	}
	c.saved = c.at
	return c.replace(c.checkpointPath(), func(w io.Writer) error {
		packed, err := zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
		if err != nil {
			return err
		}
		out := gob.NewEncoder(packed)
		return errors.Join(c.house.Save(out), out.Encode(c.at), packed.Close())
	})
}

// load refuses a checkpoint that is damaged, of another format, or past a cycle whose statements are gone.
func (c *Clerk) load() (h *house.House, at follower.Mark, _ error) {
	file, err := os.Open(c.checkpointPath())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, at, errNoCheckpoint
	} else if err != nil {
		return nil, at, err
	}
	defer func() { _ = file.Close() }() // it only reads
	packed, err := zstd.NewReader(file, zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, at, err
	}
	defer packed.Close()
	in := gob.NewDecoder(packed)
	if h, err = house.Load(in); err == nil {
		err = in.Decode(&at)
	}
	if err == nil {
		_, err = io.Copy(io.Discard, packed) // to the checksum
	}
	if err != nil {
		return nil, at, fmt.Errorf("%s: %w", file.Name(), err)
	}
	latest, _ := h.Cycle("latest")
	for cycle := uint64(1); cycle <= latest.Number && err == nil; cycle++ {
		_, err = os.Stat(c.archivePath(cycle))
	}
	return h, at, err
}
