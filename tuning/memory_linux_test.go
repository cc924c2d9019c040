package tuning

import (
	"os"
	"testing"
	"testing/fstest"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/internal/procfs"
)

func mapPages(t *testing.T, pages int) []byte {
	t.Helper()
	region, err := unix.Mmap(-1, 0, pages*os.Getpagesize(), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = unix.Munmap(region) })
	return region
}

func wantResident(t *testing.T, region []byte) {
	t.Helper()
	pages := make([]byte, len(region)/os.Getpagesize())
	_, _, errno := unix.Syscall(unix.SYS_MINCORE, uintptr(unsafe.Pointer(&region[0])), uintptr(len(region)), uintptr(unsafe.Pointer(&pages[0])))
	if errno != 0 {
		t.Fatal(errno)
	}
	for i, page := range pages {
		if page&1 == 0 {
			t.Errorf("page %d is not resident", i)
		}
	}
}

func TestPrefaultMakesEveryPageResidentAndKeepsItsContents(t *testing.T) {
	for _, start := range []int{0, 100} { // the kernel takes the first; the second is touched page by page
		region := mapPages(t, 16)
		region[start] = 42
		wantError(t, Prefault([][]byte{nil, region[start : 15*os.Getpagesize()+1]}), "")
		wantResident(t, region)
		if region[start] != 42 {
			t.Errorf("byte %d became %d", start, region[start])
		}
	}
}

func TestLockedMemoryIsResident(t *testing.T) {
	region := mapPages(t, 2)
	if err := Lock([][]byte{nil, region}); err != nil {
		t.Skip(err)
	}
	wantResident(t, region)
}

func TestRefusedLockNamesTheLimit(t *testing.T) {
	wantError(t, lockRefusal(1<<20, unix.ENOMEM), "RLIMIT_MEMLOCK")
}

func TestHugePagesReportWhyTheyAreUnavailable(t *testing.T) {
	for mode, refusal := range map[string]string{
		"[always] madvise never\n": "",
		"always [madvise] never\n": "",
		"always madvise [never]\n": "echo madvise",
		"":                         "CONFIG_TRANSPARENT_HUGEPAGE",
	} {
		wantError(t, checkHugePageSwitch(procfs.Tree{FS: fstest.MapFS{hugePageSwitch: {Data: []byte(mode)}}}), refusal)
	}
}

func TestHugePagesCanBeDisabledForTheProcess(t *testing.T) {
	if err := HugePages(true); err != nil {
		t.Skip(err)
	}
	defer func() { _ = unix.Prctl(unix.PR_SET_THP_DISABLE, 0, 0, 0, 0) }()
	wantError(t, HugePages(false), "")
	wantError(t, HugePages(true), "disabled for this process")
}
