package simdisk

import (
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"syscall"
)

const sectorBytes = 512

// A platter is what has been synced. The real files stand for the page cache.
type platter struct {
	ignored []string
	root    *node
	nodes   map[uint64]*node // by inode, since a rename takes a file's synced bytes along
}

// A node is a file or a directory.
type node struct {
	file  *os.File // held open so that the inode is not reused, and stays readable once removed
	inode uint64
	isDir bool
	names map[string]*node
	bytes []byte
	// skipped holds, by offset, the sectors that a failed sync left clean but unwritten.
	skipped map[int][]byte
}

func newPlatter(dir string, ignored []string) (*platter, error) {
	p := &platter{ignored: ignored, nodes: map[uint64]*node{}}
	var err error
	if p.root, err = p.nodeAt(dir); err == nil {
		err = p.adopt(p.root)
	}
	return p, err
}

func (p *platter) adopt(n *node) (err error) {
	if !n.isDir {
		n.bytes, err = n.read(0, math.MaxInt)
		return err
	}
	n.names, err = p.list(n)
	for _, child := range n.names {
		err = errors.Join(err, p.adopt(child))
	}
	return err
}

func (p *platter) close() {
	for _, n := range p.nodes {
		_ = n.file.Close() // only read
	}
}

func inodeOf(info fs.FileInfo) uint64 { return info.Sys().(*syscall.Stat_t).Ino }

func (p *platter) nodeAt(path string) (*node, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if n := p.nodes[inodeOf(info)]; n != nil {
		return n, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	n := &node{file: f, inode: inodeOf(info), isDir: info.IsDir(), skipped: map[int][]byte{}}
	p.nodes[n.inode] = n
	return n, nil
}

func (p *platter) nodeOf(f *os.File) (*node, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if n := p.nodes[inodeOf(info)]; n != nil {
		return n, nil
	}
	return p.nodeAt(f.Name())
}

// list returns the names that a directory has now.
func (p *platter) list(dir *node) (map[string]*node, error) {
	files, err := os.ReadDir(dir.file.Name())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	names := map[string]*node{}
	for _, file := range files {
		if dir == p.root && slices.Contains(p.ignored, file.Name()) {
			continue
		}
		if names[file.Name()], err = p.nodeAt(filepath.Join(dir.file.Name(), file.Name())); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// read returns the bytes that a file has now in the sectors of a range.
func (n *node) read(from, to int) ([]byte, error) {
	info, err := n.file.Stat()
	if err != nil {
		return nil, err
	}
	size := int(info.Size())
	b := make([]byte, max(min(sectorOf(min(to, size)+sectorBytes-1), size)-sectorOf(from), 0))
	_, err = n.file.ReadAt(b, int64(sectorOf(from)))
	return b, err
}

func sectorOf(offset int) int { return offset - offset%sectorBytes }

func resized(b []byte, size int) []byte {
	return append(b[:min(len(b), size)], make([]byte, max(size-len(b), 0))...)
}

func (p *platter) rewritten(f *os.File, from, to int) error {
	n, err := p.nodeOf(f)
	if err == nil {
		maps.DeleteFunc(n.skipped, func(at int, _ []byte) bool { return at >= sectorOf(from) && at < to })
	}
	return err
}

// sync takes to as math.MaxInt for the whole of a file, with its length.
func (p *platter) sync(f *os.File, from, to int, failed bool) error {
	n, err := p.nodeOf(f)
	switch {
	case err != nil || n.isDir && failed:
		return err
	case n.isDir:
		return p.syncNames(n)
	}
	now, err := n.read(from, to)
	at := sectorOf(from)
	if !failed && (to == math.MaxInt || at+len(now) > len(n.bytes)) {
		n.bytes = resized(n.bytes, at+len(now))
	}
	for sector := range slices.Chunk(now, sectorBytes) {
		if failed {
			n.skipped[at] = sector
		} else if !bytes.HasPrefix(n.skipped[at], sector) {
			copy(n.bytes[at:], sector)
			delete(n.skipped, at)
		}
		at += sectorBytes
	}
	return err
}

// syncNames also lets go of files that can no longer come back.
func (p *platter) syncNames(dir *node) error {
	now, err := p.list(dir)
	if err != nil {
		return err
	}
	before := dir.names
	dir.names = now
	for name, n := range before {
		if now[name] == n || p.nodes[n.inode] != n || p.root.holds(n) {
			continue
		}
		if info, err := n.file.Stat(); err == nil && info.Sys().(*syscall.Stat_t).Nlink == 0 {
			delete(p.nodes, n.inode)
			_ = n.file.Close() // only read
		}
	}
	return nil
}

func (n *node) holds(other *node) bool {
	for _, child := range n.names {
		if child == other || child.holds(other) {
			return true
		}
	}
	return false
}
