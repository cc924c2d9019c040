package stream

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// State carries where each stream's pages lie, not the pages, so a snapshot's size
// does not follow the day's traffic. Saving syncs the files. Nobody may be reading.
func (r *Router) State(c *snap.Codec) {
	c.Section("streams", 1)
	c.Fail(r.broken)
	days := *r.days.Load()
	for i := range days {
		snap.Optional(c, &days[i], func(d *Day) { r.dayState(c, d) })
	}
	if c.Loading() {
		r.today = days[0]
		r.days.Store(&days)
	}
}

func (r *Router) dayState(c *snap.Codec, d *Day) {
	snap.Int(c, &d.Date)
	snap.Int(c, &d.file.size)
	c.Bool(&d.ended)
	if c.Loading() && c.OK() {
		d.Name, d.streams = d.Date.Session().String(), map[msg.Party]*Stream{}
		c.Fail(r.reopen(d))
	} else if c.OK() {
		c.Fail(explain(d.file.file.Sync()))
	}
	parties := slices.SortedFunc(maps.Keys(d.streams), func(x, y msg.Party) int {
		return cmp.Or(cmp.Compare(x.User, y.User), cmp.Compare(x.Channel, y.Channel))
	})
	snap.Slice(c, &parties, func(p *msg.Party) {
		snap.Int(c, &p.User)
		snap.Int(c, &p.Channel)
		d.Of(*p).state(c)
	})
}

// reopen finds a day's file as long as it was. It may be gone if two later days
// have begun, for then replay will end the day before anyone can ask for it.
func (r *Router) reopen(d *Day) error {
	var size int64
	if info, err := os.Stat(filepath.Join(r.dir, d.Name)); err == nil {
		size = info.Size()
	}
	files, _ := os.ReadDir(r.dir) // none is as good as a failure here
	later := slices.DeleteFunc(files, func(f os.DirEntry) bool { return len(f.Name()) != len(d.Name) || f.Name() <= d.Name })
	if size < d.file.size && len(later) < 2 {
		return fmt.Errorf("it needs %d bytes of %s, which has %d", d.file.size, filepath.Join(r.dir, d.Name), size)
	}
	return d.file.open(r.dir, d.Name)
}

func (s *Stream) state(c *snap.Codec) {
	end := mark{seq: 1}
	snap.Slice(c, &s.pages, func(p *page) {
		snap.Int(c, &p.end.seq)
		snap.Int(c, &p.end.byte, &p.offset)
		snap.Int(c, &p.sum)
		p.start, end = end, p.end
	})
	snap.Blob(c, &s.tail)
	snap.Int(c, &s.next)
	s.tailAt = end
	s.bytes.Store(end.byte + int64(len(s.tail)))
}
