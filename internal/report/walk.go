package report

import (
	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
)

// A clock follows the venue's time and date through the events of each command.
type clock struct {
	days blotter.Days
	now  msg.Time // once the command has been applied
	date msg.Date // of the event being taken
}

// timeOf returns an event's own time, which for a timer's is before the command's.
func (c *clock) timeOf(m msg.Message) msg.Time {
	switch m.Template() {
	case msg.FilledID:
		return m.Filled().Time
	case msg.LegFilledID:
		return m.LegFilled().Time
	case msg.TradedID:
		return m.Traded().Time
	case msg.CancelledID:
		return m.Cancelled().Time
	case msg.TriggeredID:
		return m.Triggered().Time
	case msg.DealNewsID:
		return m.DealNews().Time
	}
	return c.now
}

// A watcher makes a report from events as they pass.
type watcher interface {
	take(s *follower.Step, e msg.Event, at msg.Time)
	endCommand(s *follower.Step)
	// endDay comes before the first event of a later date, and after the last of all.
	endDay()
}

// walk gives a watcher every event of the journal, and keeps a clock in step.
func (j *job) walk(c *clock, w watcher) error {
	err := j.read(func(s *follower.Step) error {
		c.now = max(c.now, s.Command.Time())
		for e := range s.Events.All() {
			c.days.Take(e.Message())
			at := c.timeOf(e.Message())
			if date := c.days.Of(at); date != c.date {
				w.endDay()
				c.date = date
			}
			w.take(s, e, at)
		}
		w.endCommand(s)
		return nil
	})
	if err == nil {
		w.endDay()
	}
	return err
}
