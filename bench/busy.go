package bench

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/tuning"
)

// busyFigures set a venue that has only the binary flow beside one whose other gateways are at work too.
type busyFigures struct {
	Quiet   servedFigures `json:"quiet"`
	Busy    servedFigures `json:"busy"`
	Ratio   float64       `json:"ratio"` // of the match stage's 99th percentile
	Besides crowdWork     `json:"besides"`
}

type servedFigures struct {
	MatchP50  tuning.Nanos `json:"match_p50_ns"`
	MatchP99  tuning.Nanos `json:"match_p99_ns"`
	RoundTrip times        `json:"round_trip"`
}

// busy sends one order at a time, so that each is timed alone in the match stage.
func (r *runner) busy(ctx context.Context) error {
	packets, others := newScript(r.messages), newCrowd(r.Outcry)
	var servers []*server
	for range 2 {
		s, err := r.serve(ctx, others.join(usualMarket.file(config.AckMemory, r.Tuning)), packets)
		if err != nil {
			return err
		}
		defer s.stop()
		servers = append(servers, s)
	}
	defer loopback.CloseIdleConnections() // or it would log each server's farewell
	quiet, busy := servers[0], servers[1]
	trade := func(s *server) error {
		return cmp.Or(quiet.keepAlive(), busy.keepAlive(), s.oneAtATime(len(r.messages)/r.rounds, r.paceFor))
	}
	err := r.inTurn(ctx, "quiet and busy", func() error { return trade(quiet) }, func() error {
		return others.during(ctx, busy, func() error { return trade(busy) })
	})
	if err != nil {
		return err
	}
	figures := &busyFigures{Besides: others.work()}
	if err := cmp.Or(r.readServed(ctx, quiet, &figures.Quiet), r.readServed(ctx, busy, &figures.Busy)); err != nil {
		return err
	}
	figures.Ratio, r.report.Busy = float64(figures.Busy.MatchP99)/float64(figures.Quiet.MatchP99), figures
	return nil
}

var matchQuantiles = regexp.MustCompile(`(?s)\{stage="match",quantile="0.5"\} (\S+).*\{stage="match",quantile="0.99"\} (\S+)`)

// readServed checks a server's trades, and takes its match stage from its own metrics.
func (r *runner) readServed(ctx context.Context, s *server, into *servedFigures) error {
	into.RoundTrip = timesOf(s.trips)
	metrics, err := s.ask(ctx, s.file.secret, http.MethodGet, "/metrics", "")
	if err := cmp.Or(err, r.checkLink(s.link)); err != nil {
		return err
	}
	found := matchQuantiles.FindStringSubmatch(metrics)
	if found == nil {
		return fmt.Errorf("the venue's metrics have no match stage: %s", metrics)
	}
	for i, quantile := range []*tuning.Nanos{&into.MatchP50, &into.MatchP99} {
		seconds, err := strconv.ParseFloat(found[1+i], 64)
		if err != nil {
			return err
		}
		*quantile = tuning.Nanos(seconds * float64(time.Second))
	}
	return nil
}
