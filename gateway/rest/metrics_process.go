package rest

import (
	"fmt"
	"io"
	"io/fs"
	"runtime"
	runtimemetrics "runtime/metrics"
	"syscall"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/outcry/outcry/internal/procfs"
	"github.com/outcry/outcry/internal/version"
)

var processStart = time.Now()

// runtimeFamilies have the names that Prometheus's own Go client gives them.
var runtimeFamilies = []struct{ name, kind, help, source string }{
	{"go_goroutines", "gauge", "Live goroutines.", "/sched/goroutines:goroutines"},
	{"go_sched_gomaxprocs_threads", "gauge", "Threads that may run Go code at once.", "/sched/gomaxprocs:threads"},
	{"go_gc_cycles_total_gc_cycles_total", "counter", "Finished collections.", "/gc/cycles/total:gc-cycles"},
	{"go_memstats_alloc_bytes_total", "counter", "Bytes ever allocated on the heap.", "/gc/heap/allocs:bytes"},
	{"go_memstats_heap_alloc_bytes", "gauge", "Bytes of objects on the heap, live or not yet collected.", "/memory/classes/heap/objects:bytes"},
	{"go_memstats_sys_bytes", "gauge", "Bytes that the runtime has mapped. Arenas and the journal are outside it.", "/memory/classes/total:bytes"},
}

// writeProcess takes the place of metrics.WriteProcessMetrics, which stops the world, and so the matcher, at every scrape.
func writeProcess(w io.Writer) {
	single := func(name, kind, help string, value float64) {
		family(w, name, kind, help)
		metrics.WriteGaugeFloat64(w, name, value)
	}
	family(w, "outcry_build_info", "gauge", "Always 1, with the versions as labels.")
	fmt.Fprintf(w, "outcry_build_info{version=%q,goversion=%q} 1\n", version.Number(), runtime.Version())
	for _, f := range runtimeFamilies {
		sample := []runtimemetrics.Sample{{Name: f.source}}
		if runtimemetrics.Read(sample); sample[0].Value.Kind() == runtimemetrics.KindUint64 {
			single(f.name, f.kind, f.help, float64(sample[0].Value.Uint64()))
		}
	}
	single("process_start_time_seconds", "gauge", "When the process started, since the Unix epoch.", float64(processStart.Unix()))
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) == nil {
		single("process_cpu_seconds_total", "counter", "User and system CPU time.", time.Duration(usage.Utime.Nano()+usage.Stime.Nano()).Seconds())
		single("process_major_page_faults_total", "counter", "Page faults that waited for a disk.", float64(usage.Majflt))
	}
	var files syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &files) == nil {
		single("process_max_fds", "gauge", "File descriptors allowed.", float64(files.Cur))
	}
	if open, err := fs.ReadDir(procfs.Host, "proc/self/fd"); err == nil {
		single("process_open_fds", "gauge", "Open file descriptors.", float64(len(open)))
	}
	if resident := procfs.Host.Bytes("proc/self/status", "VmRSS"); resident > 0 {
		single("process_resident_memory_bytes", "gauge", "Resident memory, mapped files included.", float64(resident))
	}
}
