package bench

import (
	"cmp"
	"context"

	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/tuning"
)

// A load is latency under an open-loop load, from the intended send.
type load struct {
	OfferedPerSecond  float64 `json:"offered_per_second"`
	AchievedPerSecond float64 `json:"achieved_per_second,omitempty"`
	times
}

// pacedFigures are the pipeline's at one offered load.
type pacedFigures struct {
	load
	// Jitter is a bare spinning loop on the same schedule: what this machine adds by itself.
	Jitter times `json:"jitter"`
	Stages struct {
		Queue   times `json:"queue"`
		Match   times `json:"match"`
		Journal times `json:"journal"`
	} `json:"stages"`
}

// latencyFigures are the pipeline's at a tenth of its peak rate, and at loads up to saturation.
type latencyFigures struct {
	PeakPerSecond float64 `json:"peak_per_second"`
	pacedFigures
	Loads []load `json:"loads"`
}

// sharesOfPeak are the offered loads of the curve. It ends at the first above the peak that the pipeline cannot take.
var sharesOfPeak = []float64{0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1.2, 1.6, 2.5}

func (l load) fellBehind() bool { return l.AchievedPerSecond < 0.95*l.OfferedPerSecond }

func (r *runner) latency(ctx context.Context) error {
	t, err := r.newTrial(usualMarket, r.messages)
	if err != nil {
		return err
	}
	var peak paces
	if err := r.inTurn(ctx, "peak rate", r.round(t, r.data(), &peak)); err != nil {
		return err
	}
	figures := &latencyFigures{PeakPerSecond: peak.perSecond()}
	if figures.pacedFigures, err = r.paced(ctx, t, figures.PeakPerSecond/10); err != nil {
		return err
	}
	for _, share := range sharesOfPeak {
		r.say("%.0f%% of peak", 100*share)
		l, times := load{OfferedPerSecond: share * figures.PeakPerSecond}, latency.NewRecorder()
		l.AchievedPerSecond, _, err = r.offer(t, r.schedule(t, l.OfferedPerSecond), times)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		l.times = timesOf(times)
		if figures.Loads = append(figures.Loads, l); share > 1 && l.fellBehind() {
			break
		}
	}
	r.report.Latency = figures
	return nil
}

// schedule offers as much of a trial as fits one round.
func (r *runner) schedule(t *trial, perSecond float64) schedule {
	return newSchedule(perSecond, min(t.length, 1+int(perSecond*r.paceFor.Seconds())/r.rounds))
}

// paced takes turns between the pipeline and a loop with nothing to do, on one schedule.
func (r *runner) paced(ctx context.Context, t *trial, perSecond float64) (f pacedFigures, _ error) {
	plan := r.schedule(t, perSecond)
	total, jitter := latency.NewRecorder(), latency.NewRecorder()
	queue, match, journal := latency.NewRecorder(), latency.NewRecorder(), latency.NewRecorder()
	var achieved []float64
	err := r.inTurn(ctx, "latency beside jitter", func() error {
		_, err := plan.run(jitter, func(int, int, tuning.Nanos) error { return nil })
		return err
	}, func() error {
		rate, stages, err := r.offer(t, plan, total)
		if err == nil {
			achieved = append(achieved, rate)
			queue.Absorb(stages.Queue)
			match.Absorb(stages.Match)
			journal.Absorb(stages.Journal)
		}
		return err
	})
	if err != nil {
		return f, err
	}
	f.load, f.Jitter = load{perSecond, median(achieved), timesOf(total)}, timesOf(jitter)
	f.Stages.Queue, f.Stages.Match, f.Stages.Journal = timesOf(queue), timesOf(match), timesOf(journal)
	return f, nil
}

// offer runs a schedule in a new venue, timing each command from its intended send until its events are out.
func (r *runner) offer(t *trial, plan schedule, times *latency.Recorder) (perSecond float64, _ sequencer.Stages, _ error) {
	p, err := r.open(t, r.data())
	if err != nil {
		return 0, sequencer.Stages{}, err
	}
	for _, stage := range []*latency.Recorder{p.Stages.Queue, p.Stages.Match, p.Stages.Journal} {
		stage.Reset() // of the venue file's commands
	}
	perSecond, err = plan.run(times, func(from, to int, due tuning.Nanos) error {
		ticket, err := p.submit(from, to, due)
		if err != nil {
			return err
		}
		return p.Await(ticket)
	})
	return perSecond, p.Stages, cmp.Or(err, p.finish(plan.count))
}
