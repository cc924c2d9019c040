package register

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/sequencer"
)

// Folder holds the register, within a data directory.
const Folder = "register"

// A Register is safe from any goroutine. It answers only while Run is under way.
type Register struct {
	folder   string
	follower *follower.Follower
	log      *slog.Logger

	mu    sync.RWMutex // read-locked for each Read
	store *store       // nil between files
	drop  context.CancelCauseFunc
}

// New returns the register of a data directory. It takes the follower for its own.
func New(data string, f *follower.Follower, log *slog.Logger) *Register {
	return &Register{folder: filepath.Join(data, Folder), follower: f, log: log}
}

// Run fills the register until ctx ends or something fails. It may then be called again.
func (r *Register) Run(ctx context.Context) error {
	for again := false; ; again = true {
		err := r.fill(ctx)
		if !needsRebuilding(err) {
			return err
		}
		if removal := os.RemoveAll(r.folder); removal != nil || again { // the caller pauses before another try
			return errors.Join(err, removal)
		}
		r.log.Warn("building the register again from the journal", "cause", err)
	}
}

func (r *Register) fill(ctx context.Context) (err error) {
	s, err := openStore(r.folder)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.close()) }()
	w, err := newWriter(s)
	if err != nil {
		return err
	}
	defer w.abandon()
	ctx, drop := context.WithCancelCause(ctx)
	defer drop(nil)
	r.offer(s, drop)
	defer r.offer(nil, nil)
	return errors.Join(r.follower.Run(ctx, w.saved, w), context.Cause(ctx))
}

func (r *Register) offer(s *store, drop context.CancelCauseFunc) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.store, r.drop = s, drop
}

// Applied returns the last command that queries can see.
func (r *Register) Applied() sequencer.Seq { return r.follower.Applied() }

// ErrBehind means that the register has yet to reach the command that a reader must see.
var ErrBehind = errors.New("the register is catching up with the journal")

// Read waits until the register has a command, and gives read a view that does not change
// under it. ctx bounds both. Any damage that read meets starts a rebuild.
func (r *Register) Read(ctx context.Context, through sequencer.Seq, read func(*View) error) error {
	late := r.follower.Await(ctx, through)
	r.mu.RLock()
	defer r.mu.RUnlock()
	if applied := r.Applied(); late != nil || r.store == nil || applied < through {
		return fmt.Errorf("%w, and is at command %d of %d", ErrBehind, applied, through)
	}
	err := r.store.read(ctx, read)
	if needsRebuilding(err) {
		r.drop(err)
		return fmt.Errorf("%w, since it must be built again: %w", ErrBehind, err)
	}
	return err
}
