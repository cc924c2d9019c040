package procfs

import (
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
)

// A Tree is a root directory that holds proc and sys.
type Tree struct{ fs.FS }

// Host is this machine's.
var Host = Tree{os.DirFS("/")}

// Text returns a file's trimmed text.
func (t Tree) Text(name string) string {
	text, _ := fs.ReadFile(t, name)
	return strings.TrimSpace(string(text))
}

// Field returns what follows the colon on the first line with a key, in a file such as proc/meminfo.
func (t Tree) Field(name, key string) string {
	for line := range strings.Lines(t.Text(name)) {
		if before, value, _ := strings.Cut(line, ":"); strings.TrimSpace(before) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// Bytes returns a field that is given in kB.
func (t Tree) Bytes(name, key string) int64 {
	n, _ := strconv.ParseInt(strings.TrimSuffix(t.Field(name, key), " kB"), 10, 64)
	return n << 10
}

// Resident returns a process's resident bytes without its mapped files, and with them.
func (t Tree) Resident(pid int) (anonymous, all int64) {
	status := fmt.Sprintf("proc/%d/status", pid)
	return t.Bytes(status, "RssAnon"), t.Bytes(status, "VmRSS")
}

// HugePageSwitch is the file that says when transparent huge pages are used.
const HugePageSwitch = "sys/kernel/mm/transparent_hugepage/enabled"

// Choice returns the word in brackets, in a file that lists the alternatives.
func (t Tree) Choice(name string) string {
	_, rest, _ := strings.Cut(t.Text(name), "[")
	word, _, _ := strings.Cut(rest, "]")
	return word
}
