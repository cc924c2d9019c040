package bench

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/tuning"
)

const (
	clusterNodes = 3
	// electionPatience bounds the search for a leader.
	electionPatience = 20 * time.Second
)

// sharedHost is the tuning of nodes that share a machine, and so cannot each have the matcher's CPU.
var sharedHost = config.Default().Tuning

// A trio is three `outcry serve` processes with default settings.
type trio struct {
	*runner
	file, password string
	nodes          [clusterNodes]*peer
}

// clusterFigures is three nodes beside one with ack = "disk", all on this machine and its one disk.
type clusterFigures struct {
	One   linkFigures `json:"one_node"`
	Three linkFigures `json:"three_nodes"`
	// Failover is from kill -9 of the leader to the Go client's next acknowledgement.
	Failover times `json:"failover"`
	Kills    int   `json:"kills"`
}

func (r *runner) cluster(ctx context.Context) error {
	packets := newScript(r.messages)
	one, err := r.serve(ctx, usualMarket.file(config.AckDisk, sharedHost), packets)
	if err != nil {
		return err
	}
	defer one.stop()
	t := &trio{runner: r}
	defer t.stop()
	if err := t.start(ctx); err != nil {
		return err
	}
	three, _, err := t.findLeader(ctx, packets)
	if err != nil {
		return err
	}
	measure := func(l *link) func() error {
		return func() error {
			return cmp.Or(one.keepAlive(), three.keepAlive(), l.oneAtATime(r.trips/5, r.paceFor), l.pipelined(len(r.messages)/2/r.rounds))
		}
	}
	if err := r.inTurn(ctx, "one node and three", measure(one.link), measure(three)); err != nil {
		return err
	}
	if err := cmp.Or(r.checkLink(one.link), r.checkLink(three), three.conn.Close()); err != nil {
		return err
	}
	one.stop()
	c := &clusterFigures{One: one.figures(), Three: three.figures(), Kills: 2*r.rounds - 1}
	gaps := latency.NewRecorder()
	for kill := 1; kill <= c.Kills && err == nil; kill++ {
		r.say("kill %d of %d", kill, c.Kills)
		err = t.failOver(ctx, gaps)
	}
	c.Failover, r.report.Cluster = timesOf(gaps), c
	return err
}

// freeAddresses holds each port until it has them all, so that they differ.
func freeAddresses(count int) (addresses []string, _ error) {
	for range count {
		l, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return nil, err
		}
		defer func() { _ = l.Close() }()
		addresses = append(addresses, l.Addr().String())
	}
	return addresses, nil
}

func (t *trio) start(ctx context.Context) error {
	free, err := freeAddresses(3 * clusterNodes)
	if err != nil {
		return err
	}
	file := usualMarket.file(config.AckDisk, sharedHost)
	t.password = file.password
	text := strings.Replace(file.text, "[venue]", fmt.Sprintf("[venue]\ncluster_secret = %q", rand.Text()), 1)
	for i := range clusterNodes {
		text += fmt.Sprintf("[[nodes]]\nid = %d\npeer = %q\nhttp = %q\nbinary = %q\n", i+1, free[3*i], free[3*i+1], free[3*i+2])
	}
	t.file = filepath.Join(t.scratch, "cluster.toml")
	err = os.WriteFile(t.file, []byte(text), 0o600)
	for i := 0; i < clusterNodes && err == nil; i++ {
		err = t.startNode(ctx, i)
	}
	return err
}

func (t *trio) startNode(ctx context.Context, i int) (err error) {
	id := strconv.Itoa(i + 1)
	t.nodes[i], err = t.startPeer(ctx, "serve", "--config", t.file, "--data", filepath.Join(t.scratch, "node"+id), "--node", id)
	return err
}

func (t *trio) stop() {
	for _, p := range t.nodes {
		if p != nil {
			p.stop()
		}
	}
}

func (t *trio) findLeader(ctx context.Context, packets *script) (_ *link, leader int, _ error) {
	for until := time.Now().Add(electionPatience); ctx.Err() == nil && time.Now().Before(until); time.Sleep(10 * time.Millisecond) {
		for i, p := range t.nodes {
			if l, err := logIn(p.address, t.password, packets); err == nil {
				return l, i, nil
			}
		}
	}
	return nil, 0, cmp.Or(ctx.Err(), errors.New("the cluster elected no leader"))
}

// failOver kills the leader, times the next order, and starts the dead node again.
func (t *trio) failOver(ctx context.Context, gaps *latency.Recorder) error {
	const rejoinTime = 1500 * time.Millisecond
	time.Sleep(rejoinTime)
	probe, leader, err := t.findLeader(ctx, nil)
	if err != nil {
		return err
	}
	_ = probe.conn.Close()
	waiting, done := context.WithTimeout(ctx, electionPatience)
	defer done()
	settings := client.Config{Login: login, Password: t.password}
	for _, p := range t.nodes {
		settings.Addresses = append(settings.Addresses, p.address)
	}
	c, err := client.Dial(waiting, settings)
	if err != nil {
		return err
	}
	defer c.Close()

	killed := tuning.Now()
	if err := t.nodes[leader].process.Kill(); err != nil {
		return err
	}
	t.nodes[leader].stop() // so that the dying leader cannot be the one to answer
	request, err := c.Place(client.Order{Account: 1, Contract: 1, ID: "after", Price: firstMid, Qty: 1, TIF: client.IOC})
	for err == nil {
		var event client.Event
		if event, err = c.Next(waiting); err != nil || event.Answers() != request {
			continue
		}
		if _, accepted := event.(*client.Accepted); !accepted {
			return fmt.Errorf("the order after a failover was answered with %+v", event)
		}
		gaps.Record(tuning.Now()-killed, 1)
		return t.startNode(ctx, leader)
	}
	return err
}
