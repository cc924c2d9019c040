package appliance

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// Never is the time of a turn that the venue's clock cannot reach.
const Never = msg.Time(math.MaxInt64)

func later(t msg.Time, by time.Duration) msg.Time { return t + min(msg.Time(by), Never-t) }

// An alarm is when the clock will next be journaled. Events that may have set an
// earlier timer wake the clock's goroutine, which then asks the venue.
type alarm struct {
	at     atomic.Int64 // a msg.Time
	sooner chan struct{}
}

func newAlarm() *alarm { return &alarm{sooner: make(chan struct{}, 1)} }

func (a *alarm) hear(m msg.Message) {
	var due msg.Time
	switch m.Template() {
	case msg.AcceptedID:
		due = m.Accepted().Expires
	case msg.TradingStateID:
		due = m.TradingState().Until
	case msg.DoneID:
		if e := m.Done(); e.DoneTemplate == msg.NewCrossID {
			due = e.Time
		}
	case msg.SetScheduleID, msg.DefineContractID:
		due = 1
	}
	if due != 0 && due < msg.Time(a.at.Load()) {
		select {
		case a.sooner <- struct{}{}:
		default:
		}
	}
}
