package tuning

import (
	"runtime"
	"testing"

	"golang.org/x/sys/unix"
)

func TestOnlyBackgroundWorkGivesWay(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	own := func() unix.SchedAttr {
		attr, err := unix.SchedGetAttr(0, 0)
		if err != nil {
			t.Skipf("this host does not tell a thread's priority: %v", err)
		}
		return *attr
	}
	before := own()
	var during *unix.SchedAttr
	InBackground(func() { during, _ = unix.SchedGetAttr(0, 0) })
	if during.Policy != unix.SCHED_BATCH || during.Nice != min(before.Nice+backgroundNice, 19) || own() != before {
		t.Errorf("the caller had %+v and has %+v; the work had %+v", before, own(), during)
	}
}
