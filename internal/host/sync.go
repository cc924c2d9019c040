package host

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/tuning"
)

// TimeSyncs times the least that a durable order could cost: one small write into a
// file already allocated and written, then a sync of its data. It stops early if that outlasts a
// time. The file is made in dir, and has no name while it is used, so not even a kill leaves it behind.
func TimeSyncs(times *latency.Recorder, dir string, count int, within time.Duration) (err error) {
	const recordBytes, pageBytes = 160, 4096
	f, err := os.CreateTemp(dir, ".outcry-sync-")
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, f.Close()) }()
	err = os.Remove(f.Name())
	for at := 0; at < count*recordBytes && err == nil; at += pageBytes {
		_, err = f.WriteAt(make([]byte, pageBytes), int64(at))
	}
	err = cmp.Or(err, f.Sync())
	record := slices.Repeat([]byte{1}, recordBytes)
	for i, until := 0, tuning.Now()+tuning.Nanos(within); i < count && err == nil && tuning.Now() < until; i++ {
		start := tuning.Now()
		if _, err = f.WriteAt(record, int64(i*recordBytes)); err == nil {
			err = syncData(f)
		}
		times.Record(tuning.Now()-start, 1)
	}
	return err
}

func (s *Survey) checkSync(fileSystem string) Finding {
	times := latency.NewRecorder()
	if err := TimeSyncs(times, s.dir, 1000, time.Second); err != nil {
		return hurts(fmt.Sprintf("%s cannot take a journal: %v", s.dir, err), "name a directory that this user can write to, with --data")
	}
	return syncFinding(s.dir, fileSystem, times.Total())
}

func syncFinding(dir, fileSystem string, took latency.Summary) Finding {
	const tolerableMedian, tolerableTail = tuning.Nanos(500 * time.Microsecond), tuning.Nanos(5 * time.Millisecond)
	const move = "put the data directory on a local NVMe drive with power-loss protection, as ext4 or XFS, that nothing else writes to"
	found := fmt.Sprintf("a small write and sync in %s, on %s, takes %v at the median and %v at the 99th percentile", dir, fileSystem, roughly(took.P50), roughly(took.P99))
	switch kind, _, _ := strings.Cut(fileSystem, "."); {
	case kind == "tmpfs" || kind == "ramfs":
		return hurts(found+", but that is memory, and a power cut would lose acknowledged orders", move)
	case kind == "overlay":
		return hurts(found+", but that is a container's own layer, which goes when the container does", "mount a volume for the data directory")
	case slices.Contains([]string{"nfs", "nfs4", "cifs", "smb3", "9p", "virtiofs", "fuse"}, kind):
		return hurts(found+", but a mapped journal cannot rely on such a file system", move)
	case took.P50 > tolerableMedian || took.P99 > tolerableTail:
		return hurts(found+", and every reply waits for one", move+`; or set ack = "memory", which survives a killed process but not a power cut`)
	}
	return good("%s", found)
}
