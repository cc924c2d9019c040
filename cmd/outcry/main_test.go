package main_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// binary is the program under test, built as it ships: static, and without the race detector.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "outcry-test-")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	binary = filepath.Join(dir, "outcry")
	// With the tests' own flags the packages are compiled already. Those of `make build` would take minutes more.
	build := exec.Command("go", "build", "-race=false", "-pgo=off", "-buildvcs=false", "-o", binary, ".")
	status := 1
	if out, err := build.CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "building outcry: %v\n%s", err, out)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// TestScripts runs testdata/script. There, `outcry ARGS` must succeed and `exits N ARGS` must end with status N.
func TestScripts(t *testing.T) {
	t.Parallel()
	exits := func(ts *testscript.TestScript, negated bool, args []string) {
		if negated {
			ts.Fatalf("write `exits N` in place of `!`")
		}
		status := 0
		err := ts.Exec(binary, args[1:]...)
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			status, err = exit.ExitCode(), nil
		}
		ts.Check(err)
		if strconv.Itoa(status) != args[0] {
			ts.Fatalf("exit status %d, want %s", status, args[0])
		}
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"outcry": func(ts *testscript.TestScript, negated bool, args []string) {
				exits(ts, negated, append([]string{"0"}, args...))
			},
		},
	})
}

// A result is what a finished process left. Its status is -1 if a signal ended it.
type result struct {
	stdout, stderr string
	status         int
}

// command returns an outcry process that cannot outlive the test.
func command(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), binary, args...)
}

// finish runs cmd to its end, and collects whichever outputs it has not been given.
func finish(t *testing.T, cmd *exec.Cmd) result {
	t.Helper()
	var stdout, stderr strings.Builder
	if cmd.Stderr = &stderr; cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// outcry runs a command that must succeed.
func outcry(t *testing.T, args ...string) result {
	t.Helper()
	r := finish(t, command(t, args...))
	if r.status != 0 {
		t.Fatalf("outcry %q ended with status %d:\n%s", args, r.status, r.stderr)
	}
	return r
}

// wantFailure checks for status 1 and an error that holds each of parts.
func (r result) wantFailure(t *testing.T, parts ...string) {
	t.Helper()
	if r.status != 1 {
		t.Errorf("exit status %d, want 1:\n%s", r.status, r.stderr)
	}
	wantText(t, r.stderr, parts...)
}

func (r result) stateHash(t *testing.T) string {
	t.Helper()
	_, hash, found := strings.Cut(r.stderr, "state hash ")
	if !found {
		t.Fatalf("no state hash in:\n%s", r.stderr)
	}
	return hash
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, name, text string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
