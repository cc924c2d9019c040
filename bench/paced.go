package bench

import (
	"cmp"

	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// A schedule is an open-loop load: message i is due at start + i*gap, whatever became of the others.
type schedule struct {
	now   func() tuning.Nanos
	gap   tuning.Nanos
	count int
}

func (s schedule) due(start tuning.Nanos, i int) tuning.Nanos { return start + tuning.Nanos(i)*s.gap }

// pace calls send with each range of messages as it falls due, and idle while none is.
func (s schedule) pace(start tuning.Nanos, idle func(), send func(from, to int) error) error {
	const mostAtOnce = 256
	for next := 0; next < s.count; {
		end := min(int((s.now()-start)/s.gap)+1, next+mostAtOnce, s.count)
		if end <= next {
			idle()
		} else if err := send(next, end); err != nil {
			return err
		}
		next = max(next, end)
	}
	return nil
}

// run times each message from when it was due until send returns. A stall
// therefore counts against every message that it held up.
func (s schedule) run(send func(from, to int, due tuning.Nanos) error) (latency.Summary, error) {
	times := latency.NewRecorder()
	start := s.now()
	err := s.pace(start, func() {}, func(from, to int) error {
		err := send(from, to, s.due(start, from))
		for done := s.now(); from < to; from++ {
			times.Record(done-s.due(start, from), 1)
		}
		return err
	})
	return times.Total(), err
}

// pacedPerSecond is the offered load for the latency figures. It is fixed, so that machines can be compared.
const pacedPerSecond = 200_000

// paced measures latency from each command's intended send until its events are out.
func (r *runner) paced(into *Pipeline) error {
	r.say("latency at %d commands a second", pacedPerSecond)
	plan := schedule{tuning.Now, 1e9 / pacedPerSecond, min(len(r.messages), int(r.paceFor.Seconds()*pacedPerSecond))}
	idle, _ := plan.run(func(int, int, tuning.Nanos) error { return nil })

	var got tally
	venue, _, err := r.openVenue(got.take)
	if err != nil {
		return err
	}
	var commands msg.Commands
	total, err := plan.run(func(from, to int, due tuning.Nanos) error {
		commands.Reset()
		commands.Time = msg.Now()
		for i := from; i < to; i++ {
			encode(&commands, &r.messages[i])
		}
		ticket, err := venue.Submit(&commands, due)
		if err != nil {
			return err
		}
		return venue.Await(ticket)
	})
	into.OfferedPerSecond, into.Latency, into.Jitter = pacedPerSecond, latencyOf(total), latencyOf(idle)
	into.Stages.Queue = latencyOf(venue.Stages.Queue.Total())
	into.Stages.Match = latencyOf(venue.Stages.Match.Total())
	into.Stages.Journal = latencyOf(venue.Stages.Journal.Total())
	return cmp.Or(err, venue.Close(), check("paced pipeline", got, runPlain(r.messages[:plan.count])))
}
