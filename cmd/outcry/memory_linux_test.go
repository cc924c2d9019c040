package main_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// peakBytes returns the most memory that match has had resident once it has run a flow.
// It asks the live process, because the figure that wait returns includes the parent's.
func peakBytes(t *testing.T, flow string) int {
	t.Helper()
	m := startMatch(t)
	m.exchange(t, flow+"last-ask,sell,5000,1\nlast-bid,buy,5000,1\n", "last-bid,last-ask,buy\n")
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", m.Process.Pid))
	check(t, err)
	check(t, m.in.Close())
	check(t, m.Wait())
	_, field, _ := strings.Cut(string(status), "VmHWM:")
	var kib int
	_, err = fmt.Sscan(field, &kib)
	check(t, err)
	return kib << 10
}

func TestAMillionRestingOrdersCostUnder128BytesEach(t *testing.T) {
	t.Parallel()
	const orders = 1_000_000
	empty := peakBytes(t, flowHeader)
	full := peakBytes(t, flowOf(orders, func(i int) string { return fmt.Sprintf("%d,buy,%d,1", i, 1+i%1000) }))
	t.Logf("%d bytes with an empty book, and %.1f more for each order", empty, float64(full-empty)/orders)
	if full-empty >= 128*orders {
		t.Fail()
	}
}

func TestAFlowTenTimesLongerTakesAboutTheSameMemory(t *testing.T) {
	t.Parallel()
	short, long := peakBytes(t, flowOf(200_000, crossing)), peakBytes(t, flowOf(2_000_000, crossing))
	t.Logf("%d bytes for the short flow, and %d for the long", short, long)
	if long > short*4/3 {
		t.Fail()
	}
}
