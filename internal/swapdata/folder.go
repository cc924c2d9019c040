package swapdata

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// newFolder drops each batch as a file. A share that hangs keeps one goroutine, and never the node from stopping.
func newFolder(dir string) destination {
	busy := make(chan struct{}, 1)
	return func(ctx context.Context, key string, body []byte) error {
		done := make(chan error, 1)
		select {
		case busy <- struct{}{}:
			go func() {
				done <- drop(dir, key+".csv", body)
				<-busy
			}()
		case <-ctx.Done():
		}
		select {
		case err := <-done:
			return err
		case <-ctx.Done():
			return fmt.Errorf("%s: %w", dir, context.Cause(ctx))
		}
	}
}

// drop gives a file its name only once it is whole and on disk.
func drop(dir, name string, body []byte) error {
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	hidden := filepath.Join(dir, "."+name+".part")
	file, err := os.OpenFile(hidden, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o640)
	if err != nil {
		return err
	}
	_, err = file.Write(body)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(hidden, filepath.Join(dir, name))
	}
	if err != nil {
		_ = os.Remove(hidden) // the first error says more
		return err
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
