package host

import (
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
)

// A kernel is the files under /proc and /sys, or a made-up tree of them.
type kernel struct{ fs.FS }

var thisKernel = kernel{os.DirFS("/")}

// text returns a file's trimmed text, or "" where the host has none.
func (k kernel) text(name string) string {
	text, _ := fs.ReadFile(k, name)
	return strings.TrimSpace(string(text))
}

// field returns what follows the colon on the first line with a key, in a file such as proc/meminfo.
func (k kernel) field(name, key string) string {
	for line := range strings.Lines(k.text(name)) {
		if before, value, _ := strings.Cut(line, ":"); strings.TrimSpace(before) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// bytes reads a field given in kB, or returns 0.
func (k kernel) bytes(name, key string) int64 {
	n, _ := strconv.ParseInt(strings.TrimSuffix(k.field(name, key), " kB"), 10, 64)
	return n << 10
}

// FreeMemory returns the bytes that this process could still be given, if the host says.
func FreeMemory() (bytes int64, known bool) {
	bytes = thisKernel.bytes("proc/meminfo", "MemAvailable")
	return bytes, bytes > 0
}

// Resident returns a process's resident bytes without its mapped files and with them, or zeros if the host does not say.
func Resident(pid int) (anonymous, all int64) {
	status := fmt.Sprintf("proc/%d/status", pid)
	return thisKernel.bytes(status, "RssAnon"), thisKernel.bytes(status, "VmRSS")
}
