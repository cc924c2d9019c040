package rest

import "testing"

func TestMetricsDescribeTheProcess(t *testing.T) {
	t.Parallel()
	samples := start(t, "").scrape()
	for _, f := range runtimeFamilies {
		if _, found := samples[f.name]; !found {
			t.Errorf("%s is missing; the runtime may no longer have %s", f.name, f.source)
		}
	}
	for _, name := range []string{"go_goroutines", "process_start_time_seconds", "process_cpu_seconds_total", "process_max_fds"} {
		if samples[name] <= 0 {
			t.Errorf("%s is %v", name, samples[name])
		}
	}
}
