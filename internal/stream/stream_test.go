package stream

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

var reader = msg.Party{User: 1, Channel: msg.ChannelBinary}

// manyPages is a number of Done events.
const manyPages = 4 * pageBytes / 35

func take(r *Router, write func(*msg.Events)) {
	events := msg.Events{Space: make([]byte, 512<<10)}
	write(&events)
	r.Take(events.Space[:events.Used])
}

func beginDay(r *Router, date msg.Date) {
	var b msg.Commands
	b.NewDay(msg.Party{}).Date = date
	take(r, func(e *msg.Events) { e.Append(msg.Party{}, b.Run.First().Message()) })
}

func started(t *testing.T, dir string) *Router {
	r := NewRouter(dir)
	t.Cleanup(r.Close)
	beginDay(r, 1)
	return r
}

// add gives the reader events that carry their own sequence numbers, between another user's.
func add(r *Router, count int) {
	next := r.Today().Of(reader).Next()
	take(r, func(e *msg.Events) {
		for i := range Seq(count) {
			e.Done(reader).Request = msg.RequestID(next + i)
			e.Done(msg.Party{User: 2, Channel: msg.ChannelBinary})
		}
	})
}

func follow(t *testing.T, s *Stream, from Seq) *Cursor {
	t.Helper()
	c, err := s.Follow(from)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// check returns the number after the records, which must count up from next.
func check(t *testing.T, records Records, next Seq) Seq {
	for m := range records.All() {
		if got := Seq(m.Done().Request); got != next {
			t.Fatalf("got message %d, want %d", got, next)
		}
		next++
	}
	return next
}

func drain(t *testing.T, c *Cursor) error {
	for {
		next := c.Next()
		records, err := c.Read()
		if check(t, records, next) != c.Next() {
			t.Fatalf("the cursor went from %d to %d over %d bytes", next, c.Next(), len(records))
		}
		if len(records) == 0 {
			return err
		}
	}
}

func TestEveryNumberCanBeReadFromTheFileOrFromMemory(t *testing.T) {
	dir := t.TempDir()
	r := started(t, dir)
	add(r, manyPages)
	s := r.Today().Of(reader)
	if len(s.pages) < 3 || len(s.tail) > pageBytes {
		t.Fatalf("%d pages in the file and %d bytes in memory", len(s.pages), len(s.tail))
	}
	for from := Seq(1); from <= manyPages; from++ {
		if records, err := s.Read(from, nil); err != nil || check(t, records, from) == from {
			t.Fatalf("from %d: nothing, %v", from, err)
		}
	}
	for _, p := range s.pages {
		for from := p.end.seq - 1; from <= p.end.seq+1; from++ {
			if c := follow(t, s, from); c.Next() != from || drain(t, c) != nil || c.Next() != manyPages+1 {
				t.Fatalf("a cursor from %d stopped at %d", from, c.Next())
			}
		}
	}
	if names, _ := os.ReadDir(filepath.Join(dir, Folder)); len(names) != 1 || names[0].Name() != r.Today().Name {
		t.Errorf("want the day's one file, got %v", names)
	}
}

func TestACursorLosesNothingWhilePagesSpillUnderIt(t *testing.T) {
	r := started(t, t.TempDir())
	c := follow(t, r.Today().Of(reader), 0)
	var writer sync.WaitGroup
	defer writer.Wait()
	writer.Go(func() {
		for range 100 {
			add(r, 101)
		}
		beginDay(r, 2)
	})
	var err error
	for err == nil {
		<-c.Ready
		err = drain(t, c)
	}
	if !errors.Is(err, io.EOF) || c.Next() != 100*101+1 {
		t.Errorf("stopped at %d: %v", c.Next(), err)
	}
}

func TestBacklogCountsOnlyWhatCameAfterTheCursorOpened(t *testing.T) {
	r := started(t, t.TempDir())
	add(r, manyPages)
	c := follow(t, r.Today().Of(reader), 1)
	add(r, 2)
	if _, err := c.Read(); err != nil || c.Backlog() != 2*51 {
		t.Errorf("a backlog of %d, %v", c.Backlog(), err)
	}
	if err := drain(t, c); err != nil || c.Backlog() != 0 {
		t.Errorf("a backlog of %d once drained, %v", c.Backlog(), err)
	}
}

func TestAnAttendedOrClosedCursorIsNotWoken(t *testing.T) {
	r := started(t, t.TempDir())
	s := r.Today().Of(reader)
	waiting, attended, closed := follow(t, s, 0), follow(t, s, 0), follow(t, s, 0)
	_, _, _ = <-waiting.Ready, <-attended.Ready, <-closed.Ready
	attended.Attended.Store(true)
	closed.Close()
	add(r, 1)
	if got := [...]int{len(waiting.Ready), len(attended.Ready), len(closed.Ready)}; got != [...]int{1, 0, 0} {
		t.Errorf("tokens: %v", got)
	}
}

func TestOnlyTodayAndYesterdayAreKept(t *testing.T) {
	r := started(t, t.TempDir())
	add(r, manyPages)
	first := r.Today()
	beginDay(r, 2)
	if r.Day(first.Name) != first || r.Day("") != r.Today() || r.Today().Of(reader).Next() != 1 {
		t.Fatal("the days are mixed up")
	}
	for _, p := range []msg.Party{reader, {User: 9}} {
		if err := drain(t, follow(t, first.Of(p), 1)); !errors.Is(err, io.EOF) {
			t.Errorf("yesterday's stream of %v ends with %v", p, err)
		}
	}
	late := follow(t, first.Of(reader), 1)
	beginDay(r, 3)
	if _, err := late.Read(); r.Day(first.Name) != nil || !errors.Is(err, os.ErrClosed) {
		t.Errorf("the day before yesterday is still there: %v", err)
	}
}

func TestAFailedScratchWriteIsReportedOnceAndLeavesNoGap(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "missing")
	r := started(t, dir)
	add(r, manyPages)
	s := r.Today().Of(reader)
	end := s.Next()
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	add(r, manyPages)
	if len(r.Failed()) != 1 {
		t.Fatal("no failure was reported")
	}
	if err := <-r.Failed(); !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), dir) {
		t.Errorf("got %v", err)
	}
	if c := follow(t, s, 1); drain(t, c) != nil || c.Next() != end {
		t.Errorf("the stream went on from %d to %d", end, c.Next())
	}
}
