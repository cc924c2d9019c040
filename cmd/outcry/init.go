package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"text/tabwriter"

	"github.com/outcry/outcry/internal/config"
)

type initCmd struct {
	Dir string `arg:"" help:"Folder for venue.toml, created if need be."`
}

func (*initCmd) Help() string { return shown("init venue") }

func (c *initCmd) Run() error {
	path, secrets, err := config.Init(c.Dir)
	if err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "Wrote %s. It holds only hashes of these secrets, so keep them now:\n", path)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, s := range secrets {
		fmt.Fprintf(table, "%s\t%s\t%s\n", s.User, s.Role, s.Secret)
	}
	if err := table.Flush(); err != nil {
		return errors.Join(fmt.Errorf("cannot print the secrets, so %s is not kept: %w", path, err), os.Remove(path))
	}
	fmt.Fprintf(os.Stderr, "Start the venue with: outcry serve --config %s --data %s\n", path, filepath.Join(c.Dir, "data"))
	return nil
}
