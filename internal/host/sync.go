package host

import (
	"cmp"
	"os"
	"slices"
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
