package main

import (
	"strings"

	"github.com/alecthomas/kong"
)

// shown lays out command lines, less the program's name, as the examples of a command's help.
func shown(lines ...string) string {
	return "For example:\n\n\toutcry " + strings.Join(lines, "\n\toutcry ")
}

// showTagged gives an example to each command that has no type of its own for a
// Help method. Its example tag holds what follows its name on the command line.
func showTagged(k *kong.Kong) error {
	var visit func(path string, parent *kong.Node)
	visit = func(path string, parent *kong.Node) {
		for _, command := range parent.Children {
			line := path + command.Name + " "
			if command.Tag.Has("example") {
				command.Detail = shown(strings.TrimSpace(line + command.Tag.Get("example")))
			}
			visit(line, command)
		}
	}
	visit("", k.Model.Node)
	return nil
}

// examples is shown for the subcommands of ctl.
func examples(lines ...string) string {
	for i := range lines {
		lines[i] = "ctl " + lines[i]
	}
	return shown(lines...)
}
