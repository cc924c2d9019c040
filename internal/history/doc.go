// Package history speaks of journals in terms of their commands: where two of them differ, and
// which commands a damaged one has lost. It must not run a command or change a file.
package history
