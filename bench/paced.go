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

// run calls send with the messages that are due, and times each from when it was
// due until send returns. A stall therefore counts against every message that it held up.
func (s schedule) run(send func(from, to int, due tuning.Nanos) error) (latency.Summary, error) {
	const mostAtOnce = 256
	times := latency.NewRecorder()
	start := s.now()
	due := func(i int) tuning.Nanos { return start + tuning.Nanos(i)*s.gap }
	for next := 0; next < s.count; {
		end := min(int((s.now()-start)/s.gap)+1, next+mostAtOnce, s.count)
		if end <= next {
			continue
		}
		if err := send(next, end, due(next)); err != nil {
			return latency.Summary{}, err
		}
		for done := s.now(); next < end; next++ {
			times.Record(done-due(next), 1)
		}
	}
	return times.Total(), nil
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
