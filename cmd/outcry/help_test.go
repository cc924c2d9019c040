package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

var shellWord = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"'])+`)

// arguments splits a command line as a shell would, up to any pipe or redirection.
func arguments(line string) (args []string) {
	for _, word := range shellWord.FindAllString(line, -1) {
		if word == ">" || word == "|" || word == "<" {
			break
		}
		args = append(args, strings.Trim(word, `"'`))
	}
	return args
}

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	t.Parallel()
	var visit func(*kong.Node)
	visit = func(command *kong.Node) {
		found := false
		for line := range strings.Lines(command.Detail) {
			example, ok := strings.CutPrefix(line, "\toutcry ")
			if !ok {
				continue
			}
			parsed, err := newParser().Parse(arguments(example))
			if err != nil {
				t.Errorf("%s: %v", strings.TrimSpace(line), err)
				continue
			}
			for at := parsed.Selected(); at != nil; at = at.Parent {
				found = found || at.FullPath() == command.FullPath()
			}
		}
		if !found {
			t.Errorf("%s has no example; give it a Help method that returns shown(...), or an example tag", command.FullPath())
		}
		for _, child := range command.Children {
			if !child.Hidden {
				visit(child)
			}
		}
	}
	visit(newParser().Model.Node)
}
