//go:build !linux

package tuning

import (
	"errors"
	"fmt"
	"runtime"
)

func unsupported(what string) error {
	return fmt.Errorf("%s on %s: %w; it needs Linux", what, runtime.GOOS, errors.ErrUnsupported)
}

func pin(CPU) error           { return unsupported("pinning to a CPU") }
func reserve(CPU) error       { return unsupported("reserving a CPU") }
func lowerPriority() error    { return unsupported("lowering a thread's priority") }
func checkHugePages() error   { return unsupported("using huge pages") }
func disableHugePages() error { return unsupported("disabling huge pages") }
func prefault([][]byte) error { return unsupported("faulting memory in") }
func lock([][]byte) error     { return unsupported("locking memory") }
func yieldThread()            { runtime.Gosched() }
