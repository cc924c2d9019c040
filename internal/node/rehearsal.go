package node

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// A rehearsal is a lone venue whose clock stands still until the operator moves it. Its data
// directory holds this file, with the time, so that it and a real venue's are never taken for each other.
const rehearsalFile = "rehearsal"

// longestMove bounds the work of one request.
const longestMove = 366 * 24 * time.Hour

// Rehearse stops this process's clock at a time, or at where the data directory's last rehearsal got to if that is later.
// It comes before Open. With the zero time it only checks that the directory is not a rehearsal's.
func Rehearse(data string, at time.Time) error {
	text, err := os.ReadFile(filepath.Join(data, rehearsalFile))
	switch {
	case at.IsZero() && err == nil:
		return fmt.Errorf("%s holds a rehearsal, whose clock is not the real one; serve it with --rehearse, or name another directory", data)
	case at.IsZero():
		return nil
	case errors.Is(err, fs.ErrNotExist):
		if others, _ := os.ReadDir(data); len(others) > 0 {
			return fmt.Errorf("%s is not a rehearsal's, and a venue's clock never goes back; name a new or empty directory", data)
		}
	case err != nil:
		return err
	}
	if reached, err := time.Parse(time.RFC3339Nano, strings.TrimSpace(string(text))); err == nil && reached.After(at) {
		at = reached
	}
	if err := noteRehearsal(data, at); err != nil {
		return err
	}
	msg.StopClock(msg.Time(at.UnixNano()))
	return nil
}

func noteRehearsal(data string, at time.Time) error {
	if at.Year() < 1971 || at.Year() > 2199 {
		return errors.New("a rehearsal's time must be in the years 1971 to 2199")
	}
	if err := os.MkdirAll(data, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(data, rehearsalFile), []byte(at.Format(time.RFC3339Nano)+"\n"), 0o600)
}

// clockMover returns nil unless this is a rehearsal.
func (t *term) clockMover() func(time.Time) error {
	if !msg.ClockStopped() {
		return nil
	}
	return func(to time.Time) error {
		if now := time.Unix(0, int64(msg.Now())).UTC(); to.Before(now) || to.Sub(now) > longestMove {
			return fmt.Errorf("the clock is at %s, and moves only forward, by up to a year at once", now.Format(time.RFC3339Nano))
		}
		if err := noteRehearsal(t.data, to); err != nil {
			return err
		}
		return t.venue.MoveClock(msg.Time(to.UnixNano()))
	}
}
