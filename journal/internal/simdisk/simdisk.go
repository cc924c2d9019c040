package simdisk

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/journal/internal/disk"
)

// A Fault is something that can go wrong at one operation.
type Fault uint8

const (
	// PowerCut fails every operation until Restart, which then leaves what a reboot might find.
	PowerCut Fault = iota + 1
	// Kill fails every operation until Restart. What was not synced stays readable, and at risk.
	Kill
	// FailedSync fails one sync. As on Linux, later syncs skip its bytes unless they are written again.
	FailedSync
)

// Disk is a [disk.Disk] and a [disk.Scheduler].
type Disk struct {
	dir     string
	unmount func()

	mu      sync.Mutex
	random  *rand.Rand
	boots   uint64
	ignored []string
	platter *platter
	room    int // bytes by which files may still grow

	steps   int
	pending Fault // strikes once steps has passed due
	due     int
	down    bool
	reboot  image // made at the moment of a power cut
	err     error // of the real disk, while making that image
}

// Mount puts a new disk under the data directory dir, which it creates if need be. Whatever is
// there counts as synced. Top-level names in ignored are written without the seam, and are left alone.
func Mount(dir string, seed uint64, ignored ...string) (*Disk, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	d := &Disk{dir: dir, random: rand.New(rand.NewPCG(seed, 0)), ignored: ignored, room: math.MaxInt}
	var err error
	if d.platter, err = newPlatter(dir, ignored); err != nil {
		return nil, err
	}
	d.unmount = disk.Mount(dir, d)
	return d, nil
}

// Unmount gives the directory back to the host.
func (d *Disk) Unmount() {
	d.unmount()
	d.platter.close()
}

// Schedule lets some operations through, and has the fault strike the next that it can.
// It takes the place of any fault that has not yet struck.
func (d *Disk) Schedule(f Fault, operations int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.pending, d.due = f, d.steps+operations
}

// Strike makes a PowerCut or a Kill happen now, and a FailedSync at the next sync.
func (d *Disk) Strike(f Fault) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.pending, d.due = f, d.steps; f != FailedSync {
		d.crash()
	}
}

// Down reports that a PowerCut or a Kill has struck. Nothing that the node does from then on counts.
func (d *Disk) Down() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.down
}

// Fill leaves room for files to grow by only so many more bytes, until Free.
func (d *Disk) Fill(roomBytes int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.room = roomBytes
}

// Free undoes Fill.
func (d *Disk) Free() { d.Fill(math.MaxInt) }

// Restart brings the disk back and calls off any scheduled fault. Close the journal and its
// readers first, ignoring their errors.
func (d *Disk) Restart() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	found := d.reboot
	d.pending, d.down, d.reboot = 0, false, nil
	if found == nil || d.err != nil {
		return d.err
	}
	d.boots++
	if err := found.restore(d.dir, d.ignored); err != nil {
		return err
	}
	d.platter.close()
	rebooted, err := newPlatter(d.dir, d.ignored)
	if err == nil {
		d.platter = rebooted
	}
	return err
}

func (d *Disk) crash() {
	if d.pending == PowerCut && d.reboot == nil {
		d.reboot, d.err = d.platter.afterPowerCut(d.random)
	}
	d.pending, d.down = 0, true
}

// step counts an operation and runs it, unless the node is down.
func (d *Disk) step(op string, f *os.File, run func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.steps++; d.steps > d.due && (d.pending == PowerCut || d.pending == Kill) {
		d.crash()
	}
	return disk.Call(op, f, func() error {
		if d.down {
			return unix.EIO
		}
		return run()
	})
}

// grow takes the room for f to reach end.
func (d *Disk) grow(f *os.File, end int) error {
	info, err := f.Stat()
	if err != nil || end <= int(info.Size()) {
		return err
	}
	if end-int(info.Size()) > d.room {
		return unix.ENOSPC
	}
	d.room -= end - int(info.Size())
	return f.Truncate(int64(end))
}

// Allocate implements [disk.Disk].
func (d *Disk) Allocate(f *os.File, offset, length int) error {
	return d.step("allocate", f, func() error { return d.grow(f, offset+length) })
}

// Write implements [disk.Disk].
func (d *Disk) Write(f *os.File, b []byte, offset int) error {
	return d.step("write", f, func() error {
		if err := d.grow(f, offset+len(b)); err != nil {
			return err
		}
		return errors.Join(disk.Host{}.Write(f, b, offset), d.platter.rewritten(f, offset, offset+len(b)))
	})
}

// WriteBack implements [disk.Disk].
func (d *Disk) WriteBack(f *os.File, _, _ int) error { return d.step("sync", f, d.syncFault) }

// Sync implements [disk.Disk].
func (d *Disk) Sync(f *os.File) error { return d.SyncMapped(f, nil, 0, math.MaxInt) }

// SyncMapped implements [disk.Disk].
func (d *Disk) SyncMapped(f *os.File, _ []byte, from, to int) error {
	return d.step("sync", f, func() error {
		fault := d.syncFault()
		return cmp.Or(d.platter.sync(f, from, to, fault != nil), fault)
	})
}

func (d *Disk) syncFault() error {
	if d.pending != FailedSync || d.steps <= d.due {
		return nil
	}
	d.pending = 0
	return unix.EIO
}

// Boot implements [disk.Disk].
func (d *Disk) Boot() (id disk.BootID) {
	d.mu.Lock()
	defer d.mu.Unlock()
	binary.LittleEndian.PutUint64(id[:], d.boots+1)
	return id
}

// Random implements [disk.Disk].
func (d *Disk) Random(b []byte) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for i := range b {
		b[i] = byte(d.random.Uint32())
	}
}

// Turn implements [disk.Scheduler].
func (d *Disk) Turn() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.random.IntN(3) == 0
}
