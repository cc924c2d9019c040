package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// openInput opens a file, or standard input for -, and names it for messages.
func openInput(path string) (source *os.File, name string, err error) {
	if path == "-" {
		return os.Stdin, "standard input", nil
	}
	source, err = os.Open(path)
	return source, path, err
}

func warn(text string) { fmt.Fprintln(os.Stderr, "warning:", text) }

// writeJSON prints one indented object.
func writeJSON[T any](w io.Writer, object T) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	out.SetEscapeHTML(false)
	return out.Encode(object)
}

// count writes a number with its noun.
func count[N ~int | ~uint64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
