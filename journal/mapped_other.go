//go:build !linux

package journal

import "os"

// touch does the work.
func (*mappedFile) populate(int, int) error { return nil }

func dropCache(*os.File) {}
