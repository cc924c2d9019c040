package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

// flowFigures are the pipeline's on the user's own order flow, with latency at a tenth of its rate.
type flowFigures struct {
	File     string `json:"file"`
	Commands int    `json:"commands"`
	Cut      bool   `json:"cut"` // the file has more, which were not timed
	Trades   uint64 `json:"trades"`
	// Summary is what `outcry match` said of the whole file: its warnings, and its refusals by reason.
	Summary []string `json:"summary"`
	rate
	pacedFigures
}

// A matchedFlow is what `outcry match` made of the user's file.
type matchedFlow struct {
	data    string
	summary []string
}

func (r *runner) matchFlow(ctx context.Context, data string) error {
	if r.Progress != nil {
		r.Progress("reading "+r.Flow[0], 0, 1)
	}
	var said strings.Builder
	match := exec.CommandContext(ctx, r.Outcry, slices.Concat([]string{"match", "--data", data}, r.Flow[1:], []string{"--", r.Flow[0]})...)
	match.Stdin, match.Stderr = os.Stdin, &said
	err := match.Run()
	r.matched = matchedFlow{data, strings.Split(strings.TrimSpace(said.String()), "\n")}
	if _, cause, told := strings.Cut(said.String(), "outcry: "); err != nil && told {
		return errors.New(strings.TrimSpace(cause))
	}
	return err
}

// flow times the commands that `outcry match` journaled, so that parsing is
// left out. Every run must trade as a replay of that journal does.
func (r *runner) flow(ctx context.Context) error {
	data, figures := r.matched.data, &flowFigures{File: filepath.Base(r.Flow[0]), Summary: r.matched.summary}
	own, err := r.journaledTrial(data, figures)
	if err != nil {
		return err
	}
	seeded, err := r.newTrial(usualMarket, r.messages)
	if err != nil {
		return err
	}
	var theirs, ours paces
	if err := r.inTurn(ctx, "at full speed", r.round(own, r.data(), &theirs), r.round(seeded, r.data(), &ours)); err != nil {
		return err
	}
	want, err := own.want(own.length)
	if err != nil {
		return err
	}
	figures.Commands, figures.Trades = own.length, want.trades
	figures.rate = rateOf(theirs.perSecond(), "seeded workload", ours.perSecond())
	figures.pacedFigures, err = r.paced(ctx, own, figures.PerSecond/10)
	r.report.Flow = figures
	return err
}

// journaledTrial takes up to a workload's length of commands from a journal. The definitions before the first order are set-up.
func (r *runner) journaledTrial(data string, figures *flowFigures) (*trial, error) {
	var all msg.Commands
	var starts []int // of each in all.Run
	untimed, enough := 0, errors.New("enough commands")
	reader := sequencer.Reader{Each: func(_ sequencer.Seq, c msg.Command) error {
		if figures.Cut = all.Count-untimed == r.length; figures.Cut {
			return enough
		}
		if untimed == all.Count && c.Message().Template().Administrative() {
			untimed++
		}
		all.Time, starts = c.Time(), append(starts, len(all.Run))
		all.Append(c.From(), c.Message())
		return nil
	}}
	if _, err := journal.Read(data, reader.Entry); err != nil && !errors.Is(err, enough) {
		return nil, err
	}
	if untimed == all.Count {
		return nil, fmt.Errorf("%s has no orders to time", r.Flow[0])
	}
	encode := func(b *msg.Commands, i int) {
		c := all.Run[starts[i]:].First()
		b.Time = c.Time()
		b.Append(c.From(), c.Message())
	}
	file := config.Default()
	file.Venue.Ack, file.Tuning = config.AckMemory, r.Tuning
	return &trial{
		file: &file, length: all.Count - untimed,
		setUp: func(a *appliance.Appliance) error {
			return (&pipeline{Appliance: a, trial: &trial{encode: encode}}).send(untimed)
		},
		encode: func(b *msg.Commands, i int) { encode(b, untimed+i) },
		want: remembered(func(count int) (t tally, err error) {
			_, err = appliance.Replay(data, sequencer.Seq(untimed+count), t.take, nil)
			return t, err
		}),
	}, nil
}
