// Package disk is the seam between a data directory and the machine. Everything that takes
// space or promises durability goes through a [Disk], so that a simulator can watch it, fail
// it and cut its power.
//
// The package must not know what the files hold.
package disk
