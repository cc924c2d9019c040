package simdisk

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// An image is a directory as a reboot finds it, with each folder before what it holds.
type image []found

type found struct {
	path    string // within the data directory
	isDir   bool
	content []byte
}

// A luck decides which unsynced changes reached the disk anyway.
type luck struct {
	random *rand.Rand
	kept   float64
}

func (l luck) keeps() bool { return l.random.Float64() < l.kept }

// afterPowerCut keeps or loses each unsynced name, length and sector on its own, so it allows
// every order in which they could have been written.
func (p *platter) afterPowerCut(random *rand.Rand) (image, error) {
	odds := []float64{0, 0.5, 0.5, 0.9, 1}
	return p.survivors(image{}, ".", p.root, luck{random, odds[random.IntN(len(odds))]})
}

func (p *platter) survivors(im image, path string, dir *node, l luck) (image, error) {
	now, err := p.list(dir)
	if err != nil {
		return nil, err
	}
	either := maps.Clone(now)
	maps.Copy(either, dir.names)
	for _, name := range slices.Sorted(maps.Keys(either)) {
		n := dir.names[name]
		if n != now[name] && l.keeps() {
			n = now[name]
		}
		if n == nil {
			continue
		}
		f := found{path: filepath.Join(path, name), isDir: n.isDir}
		if n.isDir {
			im, err = p.survivors(append(im, f), f.path, n, l)
		} else {
			f.content, err = n.survivor(l)
			im = append(im, f)
		}
		if err != nil {
			return nil, err
		}
	}
	return im, nil
}

func (n *node) survivor(l luck) ([]byte, error) {
	now, err := n.read(0, math.MaxInt)
	size := len(n.bytes)
	if size != len(now) && l.keeps() {
		size = len(now)
	}
	// Cutting a file short zeroes the rest of its last sector, which can land without the length.
	now = resized(now, sectorOf(len(now)+sectorBytes-1))
	content := resized(slices.Clone(n.bytes), size)
	for at := 0; at < min(size, len(now)); at += sectorBytes {
		sector := now[at:min(at+sectorBytes, size)]
		if !bytes.HasPrefix(content[at:], sector) && l.keeps() {
			copy(content[at:], sector)
		}
	}
	return content, err
}

func (im image) restore(dir string, ignored []string) error {
	files, err := os.ReadDir(dir)
	for _, file := range files {
		if !slices.Contains(ignored, file.Name()) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(dir, file.Name())))
		}
	}
	for _, f := range im {
		if f.isDir {
			err = errors.Join(err, os.Mkdir(filepath.Join(dir, f.path), 0o700))
		} else {
			err = errors.Join(err, os.WriteFile(filepath.Join(dir, f.path), f.content, 0o600))
		}
	}
	return err
}
