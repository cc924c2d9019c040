// Package follower runs a second copy of the venue behind the committed journal, and hands
// each command with its events to a consumer: the register, a report, the clearing house.
//
// A [Follower] keeps up with a running node, and [Read] goes once through a data directory,
// served or not. Both start from the newest snapshot that the consumer's [Mark] allows.
//
// It must only read the data directory, never make the writer wait, and never hand over
// a command that a crash could take back.
package follower
