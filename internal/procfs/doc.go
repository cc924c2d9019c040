// Package procfs reads what Linux publishes under /proc and /sys. Where a file is
// missing, as on other systems, it gives a zero value. It must not write.
package procfs
