// Package refusal puts the venue's refusals into words, the same for every gateway.
//
// The public client imports it, so it must not import the venue or the sequencer.
package refusal
