package rest

import (
	"github.com/VictoriaMetrics/metrics"

	"github.com/outcry/outcry/internal/msg"
)

// A Memory is what the gateway learns from events. It is apart from the Server
// because it must hear recovery, which comes before there is a venue to serve.
type Memory struct {
	answers  answers
	counts   counts
	notices  notices
	alertLog alertLog
	prints   prints
	alarms   alarms
	dealNews dealNews
}

// NewMemory returns a Memory that keeps the answers to the latest keys idempotency keys.
func NewMemory(keys uint32) *Memory {
	return &Memory{answers: newAnswers(keys), counts: counts{responses: metrics.NewSet()}}
}

// Take is a sequencer.Sink.
func (m *Memory) Take(events msg.EventRun) {
	for e := range events.All() {
		m.counts.take(e.Message())
		m.answers.take(e.Message())
		m.notices.take(e.Message())
		m.alertLog.take(e.Message())
		m.prints.take(e.Message())
		m.alarms.take(e.Message())
		m.dealNews.take(e.Message())
	}
}
