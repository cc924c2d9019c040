package stream

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestAReplayWritesOnlyThePagesThatTheFileLacks(t *testing.T) {
	const whole = "firstsecondthird"
	long := time.Unix(1e9, 0)
	for _, was := range []string{whole, whole + "more", "firstsec", "firstSECONDthird", ""} {
		dir := t.TempDir()
		path := filepath.Join(dir, "day")
		var s spool
		for _, err := range []error{os.WriteFile(path, []byte(was), 0o600), os.Chtimes(path, long, long), s.open(dir, "day")} {
			if err != nil {
				t.Fatal(err)
			}
		}
		for _, page := range []string{"first", "second", "third"} {
			if _, err := s.write(Records(page)); err != nil {
				t.Fatal(err)
			}
		}
		info, _ := s.file.Stat()
		_ = s.file.Close()
		got, _ := os.ReadFile(path)
		want := max(was, whole)
		if untouched := info.ModTime().Equal(long); string(got) != want || untouched != (was == want) {
			t.Errorf("%q became %q; untouched: %v", was, got, untouched)
		}
	}
}
