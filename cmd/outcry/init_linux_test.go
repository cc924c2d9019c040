package main_test

import (
	"os"
	"testing"
)

func TestInitKeepsNoFileWhoseSecretsItCouldNotPrint(t *testing.T) {
	t.Parallel()
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	check(t, err)
	defer func() { _ = full.Close() }()
	dir := t.TempDir()
	cmd := command(t, "init", dir)
	cmd.Stdout = full
	finish(t, cmd).wantFailure(t, "cannot print the secrets")
	outcry(t, "init", dir)
}
