//go:build !linux || !(amd64 || arm64)

package tuning

import (
	"errors"
	"fmt"
	"runtime"
)

func readCounter() uint64 { return 0 }
func relax()              {}

func checkCounter() error {
	return fmt.Errorf("reading the cycle counter on %s/%s: %w; it needs Linux on amd64 or arm64, so timing uses the runtime's clock",
		runtime.GOOS, runtime.GOARCH, errors.ErrUnsupported)
}
