package version

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// stamped is set by the linker in `make build` and `make dist`.
var stamped string

// Number returns a release's tag, or a Go pseudo-version that names the commit. It is
// "(devel)" only if neither make nor the Go command could see the repository.
func Number() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Line is what `outcry --version` prints.
func Line() string {
	return fmt.Sprintf("outcry %s %s %s/%s", Number(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
