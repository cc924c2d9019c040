package rest

import (
	"cmp"
	"sync/atomic"

	"github.com/outcry/outcry/internal/msg"
)

// maxUnlogged is how far the log may fall behind the alerts before it misses some.
const maxUnlogged = 4096

// An alertLog takes position alerts to the log while a server runs, so that a replay
// does not log them again and a slow log delays no answer.
type alertLog struct {
	queue atomic.Pointer[chan msg.PositionAlert]
}

func (a *alertLog) take(m msg.Message) {
	if m.Template() != msg.PositionAlertID {
		return
	}
	if queue := a.queue.Load(); queue != nil {
		select {
		case *queue <- *m.PositionAlert():
		default:
		}
	}
}

// logAlerts runs until stop, which waits for the alerts so far to be logged.
func (s *Server) logAlerts() (stop func()) {
	queue, stopping, stopped := make(chan msg.PositionAlert, maxUnlogged), make(chan struct{}), make(chan struct{})
	s.Memory.alertLog.queue.Store(&queue)
	go func() {
		defer close(stopped)
		for {
			select {
			case e := <-queue:
				s.logAlert(&e)
			case <-stopping:
				if len(queue) == 0 {
					return
				}
			}
		}
	}()
	return func() {
		s.Memory.alertLog.queue.Store(nil)
		close(stopping)
		<-stopped
	}
}

func (s *Server) logAlert(e *msg.PositionAlert) {
	a := s.alertJSON(e)
	s.Log.Warn("position alert", "reached", e.Level.String(), "controller", a.Controller, "account", a.Account,
		"product", a.Product, "symbol", cmp.Or(a.Symbol, "all"), "net", a.Net, "threshold", a.Threshold)
}
