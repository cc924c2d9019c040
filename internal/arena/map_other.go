//go:build !linux

package arena

const mapFlags = 0

func preferHugePages([]byte) {}
