package main

import "strings"

// shown lays out command lines, less the program's name, as the examples of a command's help.
func shown(lines ...string) string {
	return "For example:\n\n\toutcry " + strings.Join(lines, "\n\toutcry ")
}
