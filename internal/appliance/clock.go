package appliance

import (
	"context"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
)

// Resume journals what a start means: the restart, if there was anything to
// recover, then the time, then what has changed in the venue file. A new day comes
// before new limits, so that they are not measured against an earlier day's trades.
func (a *Appliance) Resume() error {
	return a.resume(a.host.File.Venue.OnRestart == config.RestartCancel)
}

// TakeOver is Resume after a planned change of leader, which orders always survive.
func (a *Appliance) TakeOver() error { return a.resume(false) }

func (a *Appliance) resume(cancelOrders bool) error {
	changes, err := a.planLoad()
	if err != nil {
		return err
	}
	if a.Seq() > 0 {
		var commands msg.Commands
		commands.Restart(msg.Party{}).CancelOrders = msg.BoolOf(cancelOrders)
		if err := a.Do(&commands); err != nil {
			return err
		}
	}
	if err := a.tick(); err != nil {
		return err
	}
	return a.load(changes, msg.Now())
}

// RunClock journals the time, every tick_every and at each midnight, until ctx ends or the venue stops.
func (a *Appliance) RunClock(ctx context.Context) {
	settings := a.host.File.Venue
	for {
		now := time.Now().In(settings.TimeZone)
		wait := settings.TickEvery
		if midnight := time.Date(now.Year(), now.Month(), now.Day()+1, 0, 0, 0, 0, settings.TimeZone); midnight.After(now) {
			wait = min(wait, midnight.Sub(now))
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
			if a.tick() != nil {
				return // the sequencer reports it through Failed
			}
		}
	}
}

// tick resolves the time zone here, so that a later change to it never alters a replay.
func (a *Appliance) tick() error {
	a.image.mu.Lock()
	known := a.image.date
	a.image.mu.Unlock()
	var commands msg.Commands
	if today := msg.Now().DateAt(a.host.File.Venue.TimeZone); today > known {
		commands.NewDay(msg.Party{}).Date = today
	} else {
		commands.Tick(msg.Party{})
	}
	return a.Do(&commands)
}
