package swapdata

import (
	"context"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
)

const firstRetry = 100 * time.Millisecond

// A destination returns nil only once the repository has the whole of a body.
type destination func(ctx context.Context, key string, body []byte) error

// A Sender delivers a queue, one batch at a time. A batch is journaled as delivered before the
// next is sent, so a crash or a failover repeats at most one.
type Sender struct {
	settings config.SwapReports
	deliver  destination
	log      *slog.Logger
}

// NewSender returns nil if the settings name no repository. It sends nothing yet.
func NewSender(settings config.SwapReports, log *slog.Logger) (s *Sender, err error) {
	switch s = (&Sender{settings: settings, log: log}); {
	case settings.Folder != "":
		s.deliver = newFolder(settings.Folder)
	case settings.URL != "":
		s.deliver, err = newEndpoint(settings)
	default:
		s = nil
	}
	return s, err
}

// Run sends until ctx ends or the leader's venue stops.
func (s *Sender) Run(ctx context.Context, q *Queue, leader *sequencer.Sequencer) error {
	defer q.gauge.delivered(0) // a standby is not failing to send
	// Only then does the queue know how far the leaders before have come.
	if err := q.follower.Await(ctx, leader.Seq()); err != nil {
		return err
	}
	for ctx.Err() == nil {
		b, err := q.peek(q.Status().Delivered, s.settings.Batch)
		if err != nil {
			return err
		}
		if len(b.rows) == 0 {
			select {
			case <-ctx.Done():
			case <-q.grown:
			}
			continue
		}
		if err := s.send(ctx, q, leader, b); err != nil {
			return err
		}
		if len(b.rows) < s.settings.Batch {
			pause(ctx, s.settings.Every)
		}
	}
	return nil
}

// send never gives up on a batch, whatever the answer, since no later report may pass it.
func (s *Sender) send(ctx context.Context, q *Queue, leader *sequencer.Sequencer, b *batch) error {
	for failures, wait := 0, min(firstRetry, s.settings.MaxRetry); ; failures, wait = failures+1, min(2*wait, s.settings.MaxRetry) {
		// A query needs a majority's word, so a leader that has been replaced stops here.
		if leader.Query(func(*venue.Venue) {}) != nil {
			<-ctx.Done() // the term is ending, and says why
			return ctx.Err()
		}
		sentAt := msg.Now()
		err := s.attempt(ctx, b, sentAt)
		if err == nil {
			if failures > 0 {
				s.log.Info("the swap data repository takes reports again", "failures", failures)
			}
			return record(q, leader, msg.Delivered{Through: b.last(), SentAt: sentAt, ReceivedAt: msg.Now()})
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if q.gauge.unsent(err); failures&(failures-1) == 0 { // ever more seldom
			s.log.Warn("swap reports were not delivered; they stay queued and will be sent again", "from", b.first, "failures", failures+1, "cause", err)
		}
		pause(ctx, wait/2+rand.N(wait/2+1))
	}
}

func (s *Sender) attempt(ctx context.Context, b *batch, sentAt msg.Time) error {
	ctx, cancel := context.WithTimeoutCause(ctx, s.settings.Timeout, fmt.Errorf("no answer within %v", s.settings.Timeout))
	defer cancel()
	return s.deliver(ctx, b.key(), b.body(sentAt))
}

func record(q *Queue, leader *sequencer.Sequencer, d msg.Delivered) error {
	var commands msg.Commands
	*commands.Delivered(msg.Party{}) = d
	if err := leader.Do(&commands); err != nil {
		return err
	}
	q.gauge.delivered(d.Through)
	return nil
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
