package swapdata

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
)

// queueDir is the queue's folder in a data directory.
const queueDir = "swap-reports"

// storeVersion covers all three files. A store of any other version is rebuilt.
const storeVersion = 2

// A checkpoint is where the files were last known to be on disk. What lies beyond is written again, the same, after a restart.
type checkpoint struct {
	Version          uint32
	Mark             follower.Mark
	Prefix           msg.Name
	Blotter          blotter.State
	Count, Delivered msg.ReportID
	SpoolBytes       int64
}

// A store is the queue's files. Its checkpoint is written in place: one that is torn only costs a rebuild.
type store struct {
	state, trades, spool *os.File
	saved                checkpoint
}

func openStore(dir string) (_ *store, err error) {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	s := new(store)
	for name, file := range map[string]**os.File{"state": &s.state, "trades": &s.trades, "spool": &s.spool} {
		if *file, err = os.OpenFile(filepath.Join(dir, name), os.O_RDWR|os.O_CREATE, 0o600); err != nil {
			s.close()
			return nil, err
		}
	}
	if blotter.NewShelf[checkpoint](s.state).Get(1, &s.saved) != nil || s.saved.Version != storeVersion || !s.holds() {
		if err := s.wipe(); err != nil {
			s.close()
			return nil, err
		}
	}
	return s, nil
}

// holds reports whether the files reach as far as the checkpoint says.
func (s *store) holds() bool {
	spool, err := s.spool.Stat()
	last := uint64(s.saved.Blotter.Last)
	return err == nil && spool.Size() >= s.saved.SpoolBytes && (last == 0 || blotter.NewShelf[blotter.Trade](s.trades).Get(last, new(blotter.Trade)) == nil)
}

func (s *store) wipe() error {
	s.saved = checkpoint{}
	if err := errors.Join(s.state.Truncate(0), s.state.Sync()); err != nil {
		return err
	}
	return errors.Join(s.trades.Truncate(0), s.spool.Truncate(0))
}

// save makes a checkpoint of files that have been flushed. An idle venue's costs no sync, since the last one would do as well.
func (s *store) save(c checkpoint) error {
	c.Version = storeVersion
	if c.Count != s.saved.Count || c.Blotter.Last != s.saved.Blotter.Last {
		if err := errors.Join(s.trades.Sync(), s.spool.Sync()); err != nil {
			return err
		}
	}
	shelf := blotter.NewShelf[checkpoint](s.state)
	if err := errors.Join(shelf.Put(1, &c), shelf.Flush()); err != nil {
		return err
	}
	emptied := c.SpoolBytes == 0 && (s.saved.SpoolBytes > 0 || c.Count != s.saved.Count)
	if s.saved = c; !emptied {
		return nil
	}
	if err := s.state.Sync(); err != nil {
		return err
	}
	return s.spool.Truncate(0)
}

func (s *store) close() {
	for _, file := range []*os.File{s.state, s.trades, s.spool} {
		_ = file.Close() // nothing past the checkpoint is relied on
	}
}
