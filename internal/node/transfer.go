package node

import (
	"archive/tar"
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/cluster"
)

// A node that is far behind gets the leader's newest snapshot, with the streams that
// it refers to, as a tar archive. Raft brings it the journal meanwhile, which it
// then keeps without having to replay it.

// incoming holds a fetched snapshot until the journal has reached it.
const incoming = "incoming"

func (m *member) supply(conn io.Writer) error {
	at, _ := m.keeper.newest()
	if at == 0 {
		return errors.New("there is no snapshot")
	}
	buffered := bufio.NewWriterSize(conn, 1<<20)
	w := tar.NewWriter(buffered)
	err := filepath.WalkDir(filepath.Join(m.data, stream.Folder), func(path string, f fs.DirEntry, err error) error {
		if err == nil && f.Type().IsRegular() {
			err = m.supplyFile(w, path)
		}
		if errors.Is(err, fs.ErrNotExist) { // an old day has just been let go
			return nil
		}
		return err
	})
	return cmp.Or(err, m.supplyFile(w, journal.SnapshotPath(m.data, at)), w.Close(), buffered.Flush())
}

// supplyFile sends a file as long as it is now, though it may be growing.
func (m *member) supplyFile(w *tar.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	name, _ := filepath.Rel(m.data, path) // path was made from it
	if err = w.WriteHeader(&tar.Header{Name: name, Mode: 0o600, Size: info.Size()}); err == nil {
		_, err = io.CopyN(w, f, info.Size())
	}
	return err
}

// fetch returns once the leader's snapshot is here and this node's journal has caught up with it.
func (m *member) fetch(ctx context.Context, from cluster.Number) error {
	dir := filepath.Join(m.data, incoming)
	m.log.Info("fetching a snapshot", "from", from)
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	if err := m.raft.Fetch(ctx, from, func(r io.Reader) error { return unpack(tar.NewReader(r), dir) }); err != nil {
		return cmp.Or(err, os.RemoveAll(dir))
	}
	all, err := journal.Snapshots(dir)
	if err != nil || len(all) != 1 {
		return cmp.Or(err, errors.New("it sent none"))
	}
	if err := journal.CheckSnapshot(dir, all[0]); err != nil {
		return err
	}
	return poll(ctx, func() bool { return m.raft.Status().Committed >= all[0] })
}

func unpack(r *tar.Reader, dir string) error {
	for {
		header, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case !filepath.IsLocal(header.Name):
			return fmt.Errorf("%q is not a name inside a data directory", header.Name)
		}
		path := filepath.Join(dir, header.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return err
		}
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return err
		}
		_, err = io.Copy(f, r)
		if err := cmp.Or(err, f.Sync(), f.Close()); err != nil {
			return err
		}
	}
}

// install moves what was fetched into place, the snapshot last. A crash part of the
// way leaves longer copies of the same streams, or a snapshot that Restore passes over.
func (m *member) install() error {
	dir := filepath.Join(m.data, incoming)
	move := func(path string, f fs.DirEntry, err error) error {
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		name, _ := filepath.Rel(dir, path) // path was made from it
		if f.IsDir() {
			return os.MkdirAll(filepath.Join(m.data, name), 0o700)
		}
		return os.Rename(path, filepath.Join(m.data, name))
	}
	if err := filepath.WalkDir(filepath.Join(dir, stream.Folder), move); err != nil {
		return err
	}
	if err := filepath.WalkDir(filepath.Dir(journal.SnapshotPath(dir, 1)), move); err != nil {
		return err
	}
	m.log.Info("caught up from the leader's snapshot")
	return os.RemoveAll(dir)
}
