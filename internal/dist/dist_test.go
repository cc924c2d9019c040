package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestAnArchiveIsTheSameEveryTimeAndHoldsWhatAnOperatorNeeds(t *testing.T) {
	files, err := companions("../..")
	if err != nil {
		t.Fatal(err)
	}
	files["outcry"] = []byte("a program")
	packed, err := pack("top", files)
	if again, _ := pack("top", files); err != nil || !bytes.Equal(packed, again) {
		t.Fatalf("two archives differ (%v)", err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil || !unzipped.ModTime.IsZero() {
		t.Fatalf("%+v, %v", unzipped, err)
	}
	modes, archive := map[string]int64{}, tar.NewReader(unzipped)
	for header, err := archive.Next(); err == nil; header, err = archive.Next() {
		if modes[header.Name] = header.Mode; header.ModTime.UTC().Year() != 2000 || header.Uname != "" {
			t.Errorf("%+v tells of the build", header)
		}
	}
	for name, want := range map[string]int64{"top/outcry": 0o755, "top/outcry.service": 0o644, "top/README.md": 0o644, "top/docs/install.md": 0o644} {
		if modes[name] != want {
			t.Errorf("%s has mode %o, want %o", name, modes[name], want)
		}
	}
}

func TestPublishingReplacesOlderArchivesAndSumsTheNew(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "dist")
	for _, name := range []string{"outcry-v1-linux-amd64.tar.gz", "outcry-v2-linux-amd64.tar.gz"} {
		if err := publish(dir, map[string][]byte{name: []byte(name)}); err != nil {
			t.Fatal(err)
		}
		sums, _ := os.ReadFile(filepath.Join(dir, "SHA256SUMS"))
		left, _ := os.ReadDir(dir)
		if want := fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(name)), name); string(sums) != want || len(left) != 2 {
			t.Errorf("%v, with sums %q", left, sums)
		}
	}
}
