package node

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"sync"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/house/clerk"
	"github.com/outcry/outcry/internal/register"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/swapdata"
	"github.com/outcry/outcry/internal/version"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/cluster"
	"github.com/outcry/outcry/tuning"
)

// A Node is a data directory being served, alone or as one of a cluster.
type Node struct {
	// Venue is a lone node's. A member of a cluster has one only while it leads, and leaves this nil.
	Venue *appliance.Appliance
	// Addresses are the listeners as bound, with any port 0 filled in.
	Addresses config.Listen

	file     *config.File
	data     string
	log      *slog.Logger
	host     appliance.Host
	sinks    []sequencer.Sink
	gate     *gate.Gate
	journal  *journal.Journal
	keeper   *keeper
	auditor  *auditor
	source   follower.Source
	chores   []chore
	swaps    swapReports
	register *register.Register // nil if it is off
	clerk    *clerk.Clerk       // nil unless the venue clears

	ports    map[config.Listener]*port
	requests *net.UDPConn // the feed's, or nil

	lone   *term
	member *member
}

// Open recovers a lone venue and binds its listeners. Run must follow. Any sinks see the events since the latest snapshot.
func Open(file *config.File, data string, log *slog.Logger, sinks ...sequencer.Sink) (*Node, error) {
	if cluster.IsMember(data) {
		return nil, fmt.Errorf("%s belongs to a cluster, whose other nodes may have gone on without it; to serve it alone, first copy it with `outcry journal backup`", data)
	}
	n, err := open(file, data, log, sinks)
	if err != nil {
		return nil, err
	}
	s, err := n.recover()
	if err != nil {
		return nil, cmp.Or(err, n.close())
	}
	// Listeners come before the term, so that a start that cannot succeed cancels no orders.
	if err := n.bind(file.Listen); err != nil {
		return nil, cmp.Or(err, s.Close(), n.close())
	}
	written := follower.NewLog(n.journal)
	n.source = written
	n.addChores()
	if n.lone, err = n.beginTerm(s, written, (*appliance.Appliance).Resume); err != nil {
		return nil, cmp.Or(err, n.close())
	}
	if n.Venue = n.lone.venue; n.Venue.Warm() != nil { // closing the venue says why
		n.lone.closeSockets()
		return nil, cmp.Or(n.Venue.Close(), n.close())
	}
	n.announce()
	return n, nil
}

func open(file *config.File, data string, log *slog.Logger, sinks []sequencer.Sink) (_ *Node, err error) {
	n := &Node{file: file, data: data, log: log, sinks: sinks, ports: map[config.Listener]*port{}, auditor: newAuditor()}
	n.keeper = newKeeper(n)
	n.host = appliance.Host{File: file, Refused: func(err error) { log.Warn("tuning refused; carrying on without it", "cause", err) }}
	n.host.Warn = func(err error) {
		log.Error("part of the venue file is not in force; carrying on without it", "cause", err)
	}
	if n.gate, err = gate.New(file); err != nil {
		return nil, err
	}
	if n.swaps.sender, err = swapdata.NewSender(file.SwapReports, log); err != nil {
		return nil, err
	}
	n.host.Prepare()
	if n.journal, err = appliance.OpenJournal(file, data); err != nil {
		return nil, err
	}
	if torn := n.journal.Recovered().Torn; torn != nil {
		log.Warn("dropped a torn tail that was never acknowledged", "file", torn.File, "offset", torn.Offset, "bytes", torn.Bytes)
	}
	return n, nil
}

// recover rebuilds a lone venue. After a long replay it takes a snapshot at once, so that the next start is quick.
func (n *Node) recover() (*stack, error) {
	s, err := n.restore(live)
	if err != nil {
		return nil, err
	}
	if err := s.Advance(context.Background(), n.journal.Recovered().Last); err != nil {
		return nil, cmp.Or(err, s.Close())
	}
	n.log.Info("recovered", "commands", s.Seq(), "replayed", s.Replayed, "data", n.data)
	if int64(s.Replayed) >= n.file.Journal.SnapshotEvery {
		n.keeper.warn(n.keeper.save(s))
	}
	return s, nil
}

func (n *Node) announce(more ...any) {
	a := n.Addresses
	n.log.Info("serving", append([]any{
		"http", a.HTTP, "binary", cmp.Or(a.Binary, "off"), "fix", cmp.Or(a.FIX, "off"),
		"feed_snapshot", cmp.Or(a.FeedSnapshot, "off"), "feed_requests", cmp.Or(a.FeedRequests, "off"),
		"ack", n.file.Venue.Ack.String(), "on_restart", n.file.Venue.OnRestart.String(), "version", version.Number(),
	}, more...)...)
}

// Run serves until ctx ends or something fails, then stops in order: no new
// requests, answers to those under way, and last the journal's final sync.
func (n *Node) Run(ctx context.Context) (err error) {
	keeping, stopKeeping := context.WithCancel(ctx)
	var keeper sync.WaitGroup
	keeper.Go(func() { tuning.InBackground(func() { n.keeper.run(keeping) }) })
	n.startChores(keeping, &keeper)
	var last sequencer.Seq
	if n.member != nil {
		err = n.member.run(ctx)
		last = n.member.Seq()
	} else {
		err = n.lone.serve(ctx)
		err = cmp.Or(n.Venue.Close(), err)
		last = n.Venue.Seq()
	}
	stopKeeping()
	keeper.Wait()
	if err = cmp.Or(err, n.close()); err == nil {
		n.log.Info("stopped", "commands", last)
	}
	return err
}

func (n *Node) close() error {
	for _, p := range n.ports {
		p.close()
	}
	if n.requests != nil {
		_ = n.requests.Close() // nothing is buffered
	}
	return n.journal.Close()
}
