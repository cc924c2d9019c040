package main

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

func main() {
	version := flag.String("version", "", "the version to stamp")
	to := flag.String("to", "dist", "the folder for the archives")
	flag.Parse()
	if err := release(cmp.Or(*version, "devel"), *to); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func release(version, to string) error {
	files, err := companions(".")
	if err != nil {
		return err
	}
	archives := map[string][]byte{}
	for _, arch := range []string{"amd64", "arm64"} {
		fmt.Fprintf(os.Stderr, "building %s for linux/%s\n", version, arch)
		if files["outcry"], err = build(version, arch); err != nil {
			return err
		}
		name := fmt.Sprintf("outcry-%s-linux-%s", version, arch)
		if archives[name+".tar.gz"], err = pack(name, files); err != nil {
			return err
		}
	}
	return publish(to, archives)
}

// companions reads what goes beside the binary, by its name in the archive.
func companions(root string) (map[string][]byte, error) {
	paths := map[string]string{"README.md": "README.md", "outcry.service": "internal/dist/outcry.service"}
	pages, err := os.ReadDir(filepath.Join(root, "docs"))
	for _, page := range pages {
		if page.Type().IsRegular() && !strings.HasPrefix(page.Name(), ".") {
			paths["docs/"+page.Name()] = "docs/" + page.Name()
		}
	}
	files := map[string][]byte{}
	for name, path := range paths {
		if err == nil {
			files[name], err = os.ReadFile(filepath.Join(root, path))
		}
	}
	return files, err
}

func build(version, arch string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "outcry-dist-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary := filepath.Join(dir, "outcry")
	// Symbols stay, for profilers.
	cmd := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-o", binary,
		"-ldflags", "-w -X github.com/outcry/outcry/internal/version.stamped="+version, "./cmd/outcry")
	// GOFLAGS is given a value, because an empty one would leave that of `go env -w` in force.
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS=linux", "GOARCH="+arch, "GOAMD64=v1", "GOARM64=v8.0", "GOFLAGS=-mod=readonly", "GOWORK=off")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return nil, fmt.Errorf("building for linux/%s: %w", arch, err)
	}
	return os.ReadFile(binary)
}

// pack returns a tar.gz of files under one folder.
func pack(folder string, files map[string][]byte) ([]byte, error) {
	var packed bytes.Buffer
	zipped := gzip.NewWriter(&packed)
	archive := tar.NewWriter(zipped)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &tar.Header{Name: folder + "/" + name, Size: int64(len(files[name])), Mode: 0o644, ModTime: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		if name == "outcry" {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := cmp.Or(archive.Close(), zipped.Close())
	return packed.Bytes(), err
}

// publish replaces a folder's archives, and lists their sums as sha256sum does.
func publish(dir string, archives map[string][]byte) error {
	old, err := filepath.Glob(filepath.Join(dir, "outcry-*-linux-*.tar.gz"))
	for _, path := range old {
		err = cmp.Or(err, os.Remove(path))
	}
	err = cmp.Or(err, os.MkdirAll(dir, 0o755))
	var sums bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(archives)) {
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archives[name]), name)
		err = cmp.Or(err, os.WriteFile(filepath.Join(dir, name), archives[name], 0o644))
	}
	fmt.Print(sums.String())
	return cmp.Or(err, os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), 0o644))
}
