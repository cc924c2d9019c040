//go:build !amd64

package sequencer

func prefetch(_, _ *byte) {}
