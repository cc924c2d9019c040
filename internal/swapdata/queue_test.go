package swapdata

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/journal"
)

var update = flag.Bool("update", false, "write testdata for the current version of the store")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A site is a venue whose queue runs only when the test says.
type site struct {
	*appliance.Appliance
	t    *testing.T
	data string
	log  *follower.Log
}

func newSite(t *testing.T) *site {
	file, err := config.Parse("venue.toml", strings.NewReader(`
		limits = {orders = 4, levels = 4, contracts = 1, accounts = 2, positions = 2}
		products = [{symbol = "X", tick = "1"}]
		firms = [{name = "F"}]
		accounts = [{name = "A", firm = "F", credit_limit = "unlimited"}, {name = "B", firm = "F", credit_limit = "unlimited"}]`))
	must(t, err)
	s := &site{t: t, data: t.TempDir()}
	j, err := journal.Open(s.data, journal.Options{SegmentBytes: 64 << 10}, nil)
	must(t, err)
	im, err := appliance.NewImage(s.data, appliance.Derived{Directory: new(directory.Directory)})
	must(t, err)
	s.log = follower.NewLog(j)
	s.Appliance = appliance.Host{File: file}.Start(im, s.log)
	t.Cleanup(func() { must(t, errors.Join(s.Close(), j.Close())) })
	must(t, s.Resume())
	return s
}

func (s *site) do(add func(*msg.Commands)) {
	var commands msg.Commands
	add(&commands)
	must(s.t, s.Do(&commands))
}

func (s *site) trade(n int) {
	s.do(func(c *msg.Commands) {
		for i := range 2 * n {
			*c.NewOrder(msg.Party{}) = msg.NewOrder{Account: msg.AccountID(1 + i%2), Side: msg.Side(1 + i%2), Contract: 1, ClientID: msg.ClientIDOf("o"), Price: 5, Qty: 1}
		}
	})
}

func (s *site) revise(id msg.TradeID, revision msg.Revision, price msg.Price, before uint32) {
	s.do(func(c *msg.Commands) {
		facts := []msg.ReviseTrade{{Trade: id, Price: 5, Qty: 1, Contract: 1, BuyAccount: 1, SellAccount: 2, Priced: msg.BoolTrue, Revisions: before}}
		*c.Revise(msg.Party{}, facts, nil) = msg.Revise{Revision: revision, Price: price, ReadAt: msg.Now()}
	})
}

// run fills a new queue to the journal's end, and returns its reports after one. It starts again, as a node does, for as long as that fails.
func (s *site) run(checkpointEvery time.Duration, after msg.ReportID, meanwhile func()) (rows []string, failures int) {
	s.t.Helper()
	q := NewQueue(s.data, follower.New(s.data, s.log, follower.OnDisk))
	q.checkpointEvery = checkpointEvery
	for ; failures < 3; failures++ {
		ctx, stop := context.WithCancel(s.t.Context())
		ended := make(chan error, 1)
		go func() { ended <- q.Run(ctx); stop() }()
		err := q.follower.Await(ctx, s.Seq())
		if meanwhile != nil {
			meanwhile()
			err = q.follower.Await(ctx, s.Seq())
		}
		b, damage := q.peek(after, 100)
		if damage != nil {
			s.do(func(c *msg.Commands) { c.Tick(msg.Party{}) })
			<-ctx.Done()
		}
		stop()
		if why := <-ended; err == nil && damage == nil {
			for _, row := range b.rows {
				rows = append(rows, string(row))
			}
			return rows, failures
		} else if !errors.Is(why, blotter.ErrDamaged) && !errors.Is(why, follower.ErrDiverged) {
			s.t.Fatal(why)
		}
	}
	s.t.Fatal("the queue was never rebuilt")
	return nil, 0
}

func (s *site) path(name string) string { return filepath.Join(s.data, queueDir, name) }

func (s *site) rebuilt(after msg.ReportID) []string {
	must(s.t, os.RemoveAll(s.path("")))
	rows, _ := s.run(0, after, nil)
	return rows
}

func TestAQueueThatStoppedPastItsCheckpointWritesTheSameReportsAgain(t *testing.T) {
	s := newSite(t)
	s.trade(2)
	first, _ := s.run(time.Hour, 0, func() {
		s.revise(1, msg.RevisionAdjust, 7, 0)
		s.trade(1)
		s.revise(1, msg.RevisionAdjust, 8, 1)
		s.revise(2, msg.RevisionVoid, 0, 0)
		s.revise(3, msg.RevisionVoid, 0, 0)
	})
	again, failures := s.run(0, 0, nil)
	if len(first) != 7 || failures != 0 || !slices.Equal(first, again) || !slices.Equal(first, s.rebuilt(0)) {
		t.Errorf("after %d failures:\n%q\n%q", failures, first, again)
	}
}

func TestTheSpoolIsEmptiedOnceAllIsDelivered(t *testing.T) {
	s := newSite(t)
	s.trade(3)
	s.run(0, 3, func() { s.do(func(c *msg.Commands) { c.Delivered(msg.Party{}).Through = 3 }) })
	if text, err := os.ReadFile(s.path("spool")); err != nil || len(text) != 0 {
		t.Fatalf("the spool has %d bytes: %v", len(text), err)
	}
	s.revise(2, msg.RevisionVoid, 0, 0)
	if rows, failures := s.run(0, 3, nil); failures != 0 || len(rows) != 1 || !strings.HasPrefix(rows[0], "4,2,EROR,") {
		t.Errorf("after %d failures: %q", failures, rows)
	}
}

func TestAnyLostOrDamagedFileIsRebuilt(t *testing.T) {
	for name, harm := range map[string]func([]byte) []byte{
		"emptied": func([]byte) []byte { return nil },
		"cut":     func(b []byte) []byte { return b[:len(b)-1] },
		"flipped": func(b []byte) []byte { b[6] ^= 1; return b },
	} {
		for _, file := range []string{"state", "trades", "spool"} {
			s := newSite(t)
			s.trade(3)
			s.run(0, 0, nil)
			text, err := os.ReadFile(s.path(file))
			must(t, err)
			must(t, os.WriteFile(s.path(file), harm(text), 0o600))
			s.revise(1, msg.RevisionVoid, 0, 0)
			if rows, _ := s.run(0, 0, nil); len(rows) != 4 || !slices.Equal(rows, s.rebuilt(0)) {
				t.Errorf("%s %s: %q", file, name, rows)
			}
		}
	}
}

func TestAQueueOfAnotherJournalIsRebuilt(t *testing.T) {
	s, other := newSite(t), newSite(t)
	s.trade(1)
	other.trade(3)
	other.run(0, 0, nil)
	must(t, os.Rename(other.path(""), s.path("")))
	if rows, failures := s.run(0, 0, nil); len(rows) != 1 || failures != 1 {
		t.Errorf("after %d failures: %q", failures, rows)
	}
}

// A change to a stored structure fails here until storeVersion is raised, and -update has written its fixture.
func TestTheStoreOfThisVersionOpens(t *testing.T) {
	fixture := filepath.Join("testdata", fmt.Sprint("v", storeVersion))
	if *update {
		s := newSite(t)
		s.trade(2)
		s.run(0, 0, nil)
		must(t, os.CopyFS(fixture, os.DirFS(s.path(""))))
	}
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(fixture)))
	s, err := openStore(dir)
	must(t, err)
	defer s.close()
	var trade blotter.Trade
	must(t, blotter.NewShelf[blotter.Trade](s.trades).Get(2, &trade))
	number, row, err := NewSpoolReader(s.spool, 0, s.saved.SpoolBytes).Next()
	must(t, err)
	if s.saved.Count != 2 || trade.Report != 2 || trade.Price != 5 || number != 1 || bytes.Count(AppendLine(nil, row, 0, 0), []byte(",")) != strings.Count(Header, ",") {
		t.Errorf("%+v\n%+v\n%s", s.saved, trade, row)
	}
}
