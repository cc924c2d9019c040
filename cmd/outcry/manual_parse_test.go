package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/outcry/outcry/internal/manual"
)

// invocation finds the program where a shell would run it, perhaps after a prompt, and takes the rest of its command.
var invocation = regexp.MustCompile(`(?m)(?:^|[$;|] |until )(?:\./|bin/)?outcry ([^;|<>&#\n]*)`)

func TestEveryCommandLineInTheManualParses(t *testing.T) {
	t.Parallel()
	lines := 0
	for _, page := range manual.All(t, "../..") {
		for _, block := range page.Blocks("sh", "console", "") {
			for _, m := range invocation.FindAllStringSubmatch(strings.ReplaceAll(block, "\\\n", ""), -1) {
				if _, err := newParser().Parse(arguments(m[1])); err != nil {
					t.Errorf("%s: outcry %s: %v", page.Path, m[1], err)
				}
				lines++
			}
		}
	}
	if lines < 50 {
		t.Errorf("found only %d command lines", lines)
	}
}

// Prose names a command without all that it needs, and with placeholders, so only the names are checked.
func TestEveryCommandAndFlagThatTheManualMentionsExists(t *testing.T) {
	t.Parallel()
	top := newParser().Model.Node
	for _, page := range manual.All(t, "../..") {
		for _, span := range page.Spans() {
			if line, ok := strings.CutPrefix(span, "outcry "); ok {
				if err := checkNames(top, strings.Fields(line)); err != nil {
					t.Errorf("%s: %s: %v", page.Path, span, err)
				}
			}
		}
	}
}

func checkNames(command *kong.Node, words []string) error {
	for _, word := range words {
		word = strings.Trim(word, "[]")
		if name, isFlag := strings.CutPrefix(word, "--"); isFlag {
			if !slices.ContainsFunc(slices.Concat(command.AllFlags(false)...), func(f *kong.Flag) bool { return f.Name == name }) {
				return fmt.Errorf("%s has no flag %s", command.FullPath(), word)
			}
		} else if at := slices.IndexFunc(command.Children, func(c *kong.Node) bool { return c.Name == word }); at >= 0 {
			command = command.Children[at]
		} else if len(command.Children) > 0 && word != strings.ToUpper(word) {
			return fmt.Errorf("%s has no command %s", command.FullPath(), word)
		}
	}
	return nil
}
