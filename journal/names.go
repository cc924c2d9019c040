package journal

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	segmentsDir    = "journal"
	snapshotsDir   = "snapshots"
	segmentSuffix  = ".seg"
	archiveSuffix  = ".seg.zst"
	snapshotSuffix = ".snap"
	nameDigits     = 12
)

// Names in a data directory, beside the journal and the snapshots.
const (
	// streamsDir holds growing files that snapshots refer to by length.
	streamsDir = "streams"
	// quarantineDir holds the files that repairs have taken out of use.
	quarantineDir = "quarantine"
	// memberName is a cluster member's identity, which no second directory may have.
	memberName = "cluster"
	// unfinishedName is the first file of a backup, and is removed as its last step.
	unfinishedName = "unfinished-backup"
)

// A segmentNumber counts segments from 1. Files are named by it and not by their first
// index, so that a segment can be made ready before that index is known.
type segmentNumber uint64

func (n segmentNumber) name() string { return numberedName(uint64(n), segmentSuffix) }

func (n segmentNumber) path(dir string) string { return filepath.Join(dir, n.name()) }

func (n segmentNumber) archivePath(dir string) string {
	return filepath.Join(dir, numberedName(uint64(n), archiveSuffix))
}

func (n segmentNumber) hasArchive(dir string) bool { return exists(n.archivePath(dir)) }

// file is the path that a reader would use.
func (n segmentNumber) file(dir string) string {
	if !exists(n.path(dir)) && n.hasArchive(dir) {
		return n.archivePath(dir)
	}
	return n.path(dir)
}

func numberedName(n uint64, suffix string) string {
	return fmt.Sprintf("%0*d%s", nameDigits, n, suffix)
}

// listSegments returns the numbers of the segments in dir, archived or not, in order.
func listSegments(dir string) ([]segmentNumber, error) {
	numbers, err := listNumbered[segmentNumber](dir, segmentSuffix, archiveSuffix)
	if len(numbers) > 0 && numbers[0] == 0 {
		numbers = numbers[1:]
	}
	return numbers, err
}

// listNumbered returns, in order and once each, the numbers that numberedName has put in dir.
func listNumbered[N ~uint64](dir string, suffixes ...string) ([]N, error) {
	names, err := listNames(dir)
	var numbers []N
	for _, name := range names {
		for _, suffix := range suffixes {
			digits, ok := strings.CutSuffix(name, suffix)
			if !ok || len(digits) < nameDigits || len(digits) > nameDigits && digits[0] == '0' {
				continue
			}
			if n, err := strconv.ParseUint(digits, 10, 64); err == nil {
				numbers = append(numbers, N(n))
			}
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), err
}

func listNames(dir string) ([]string, error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	defer discard(f)
	return f.Readdirnames(0)
}
