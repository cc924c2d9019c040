package appliance

import (
	"context"
	"sort"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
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
	a.loading.Lock()
	defer a.loading.Unlock()
	now := msg.Now()
	changes, err := a.planLoad(now)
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
	a.turnsAt = a.NextTurn(now)
	return a.load(changes, now)
}

// NextTurn returns the first instant after at when the venue's day ends or a
// template's listing moves on. The venue file is to be loaded again then.
func (a *Appliance) NextTurn(at msg.Time) msg.Time {
	const second = msg.Time(time.Second)
	zone := a.host.File.Venue.TimeZone
	next := calendar.At(at.DateAt(zone)+1, 0, zone)
	if next <= at { // the last day of the venue's clock
		return Never
	}
	from := at/second + 1
	for _, p := range a.host.File.Products {
		if spec := p.Listing; spec != nil {
			date := spec.DateAt(at)
			wait := sort.Search(int(next/second-from), func(i int) bool { return spec.DateAt((from+msg.Time(i))*second) != date })
			next = (from + msg.Time(wait)) * second
		}
	}
	return next
}

// RunClock journals the time every tick_every, when one of the venue's timers falls
// due, and at each turn, until ctx ends or the venue stops. It comes after Resume or TakeOver.
func (a *Appliance) RunClock(ctx context.Context) {
	alarm := newAlarm()
	a.image.alarm.Store(alarm)
	defer a.image.alarm.Store(nil)
	// An error is the sequencer's, which reports it through Failed.
	for {
		alarm.at.Store(int64(min(a.turnsAt, later(msg.Now(), a.host.File.Venue.TickEvery))))
		if a.awaitAlarm(ctx, alarm) != nil || a.tick() != nil || a.turn() != nil {
			return
		}
	}
}

// awaitAlarm sleeps until the alarm's time, which any timer of the venue's brings forward.
func (a *Appliance) awaitAlarm(ctx context.Context, alarm *alarm) error {
	for {
		var due msg.Time
		if err := a.Query(func(v *venue.Venue) { due = v.Due() }); err != nil {
			return err
		}
		at := min(due, msg.Time(alarm.at.Load()))
		alarm.at.Store(int64(at))
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Duration(at - msg.Now())):
			return nil
		case <-alarm.sooner:
		}
	}
}

// turn rolls the listings and renews the schedules, if it is time to.
func (a *Appliance) turn() error {
	now := msg.Now()
	if msg.ClockStopped() { // MoveClock makes the turns
		a.turnsAt = Never
	}
	if now < a.turnsAt {
		return nil
	}
	a.turnsAt = a.NextTurn(now)
	// The tick before may have come just ahead of a midnight.
	if a.image.today() < now.DateAt(a.host.File.Venue.TimeZone) {
		if err := a.tick(); err != nil {
			return err
		}
	}
	if err := a.LoadAt(now); err != nil && a.Err() == nil {
		a.host.warn(err)
	}
	return a.Err()
}

// tick resolves the time zone here, so that a later change to it never alters a replay.
func (a *Appliance) tick() error {
	var commands msg.Commands
	if today := msg.Now().DateAt(a.host.File.Venue.TimeZone); today > a.image.today() {
		commands.NewDay(msg.Party{}).Date = today
	} else {
		commands.Tick(msg.Party{})
	}
	return a.Do(&commands)
}

// MoveClock takes a stopped clock forward, through each turn on the way.
func (a *Appliance) MoveClock(to msg.Time) error {
	for {
		now := min(to, a.NextTurn(msg.Now()))
		msg.StopClock(now)
		if err := a.tick(); err != nil {
			return err
		}
		if err := a.LoadAt(now); err != nil || now == to {
			return err
		}
	}
}
