package rest

import (
	"context"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/house/clerk"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/register"
)

// rehearse serves testdata/everyone.toml with all that any route needs: a register, a clearing house, a cluster and
// a clock that stands at 09:00 in Chicago on 21 December 2026. That clock is the process's, so the test must not be parallel.
func rehearse(t *testing.T) *gateway {
	t.Helper()
	t.Setenv("OUTCRY_TEST_ALONE", "1") // which a parallel test may not do
	msg.StopClock(msg.Time(time.Date(2026, 12, 21, 15, 0, 0, 0, time.UTC).UnixNano()))
	t.Cleanup(func() { msg.StopClock(0) })
	text, err := os.ReadFile("testdata/everyone.toml")
	check(t, err)

	data := t.TempDir()
	var written *follower.Log
	g := prepareBy(t, func(o appliance.Options) (*appliance.Appliance, error) {
		image, err := appliance.NewImage(data, appliance.Derived{Directory: o.Directory, Sinks: o.Sinks})
		check(t, err)
		j, err := appliance.OpenJournal(o.File, data)
		check(t, err)
		t.Cleanup(func() { check(t, j.Close()) })
		written = follower.NewLog(j)
		return appliance.Host{File: o.File}.Start(image, written), nil
	}, data, string(text))

	s := g.server
	s.Register = register.New(data, follower.New(data, written, follower.Acknowledged), s.Log)
	s.Clerk = clerk.New(data, follower.New(data, written, follower.Acknowledged), s.Log)
	s.Cluster, s.Data = threeNodes{}, data
	s.MoveClock = func(to time.Time) error { return g.venue.MoveClock(msg.Time(to.UnixNano())) }
	s.requestTimeout, s.keepAliveEvery = time.Hour, time.Hour // the house is slow on a busy machine
	g.serve()

	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	lead := func(ctx context.Context) error { return s.Clerk.Lead(ctx, s.Venue) }
	for _, run := range []func(context.Context) error{s.Register.Run, s.Clerk.Run, lead} {
		running.Go(func() {
			if err := run(t.Context()); t.Context().Err() == nil {
				t.Errorf("a follower of the journal ended: %v", err)
			}
		})
	}
	return g
}

// patiently is do, again for as long as the register is behind.
func (g *gateway) patiently(user, route, body string, headers ...string) response {
	for {
		if r := g.do(user, route, body, headers...); r.reason() != "register_behind" {
			return r
		}
	}
}
