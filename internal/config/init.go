package config

import (
	"crypto/rand"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/outcry/outcry/internal/msg"
)

// starter has <secret of NAME> where each user's hash goes, so that a copy of it
// does not load.
//
//go:embed starter.toml
var starter string

// A Secret is a new user's secret. Only its hash is stored, so show it once.
type Secret struct {
	User   string
	Role   msg.Role
	Secret string
}

// Init writes a commented venue.toml with fresh secrets in dir, which it creates if
// need be. Only its owner can read the file, and one already there is left alone.
func Init(dir string) (path string, secrets []Secret, err error) {
	secrets = []Secret{
		{"alpha", msg.RoleTrader, rand.Text()},
		{"beta", msg.RoleTrader, rand.Text()},
		{"ops", msg.RoleOperator, rand.Text()},
	}
	text := starter
	for _, s := range secrets {
		text = strings.Replace(text, "<secret of "+s.User+">", fmt.Sprintf("%x", sha256.Sum256([]byte(s.Secret))), 1)
	}
	path = filepath.Join(dir, "venue.toml")
	switch err := create(path, text); {
	case errors.Is(err, fs.ErrExist):
		return "", nil, fmt.Errorf("cannot write %s: %w; choose another directory, or move it away first", path, fs.ErrExist)
	case err != nil:
		return "", nil, fmt.Errorf("cannot write the venue file: %w; choose a directory that you can write to", err)
	}
	return path, secrets, nil
}

func create(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		_ = os.Remove(path) // half a file would block the next attempt
	}
	return err
}
