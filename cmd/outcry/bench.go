package main

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/outcry/outcry/bench"
	"github.com/outcry/outcry/tuning"
)

type benchCmd struct {
	Suite bench.Suite `arg:"" optional:"" default:"all" enum:"all,book,pipeline,wire,replay,cluster" help:"What to measure: ${enum}. All leaves out the cluster."`
	Quick bool        `help:"Take shorter runs, and finish within 30 seconds."`
	JSON  bool        `help:"Print one JSON object instead of a table."`
	Seed  uint64      `default:"1" help:"Seed of the workload."`
	CPU   *tuning.CPU `placeholder:"N" help:"Pin the matcher to this CPU in the wire suite."`
	Dir   string      `placeholder:"DIR" help:"Where to put the journal, which is removed afterwards. The default is the temporary folder."`
}

func (c *benchCmd) Run() error {
	ctx, stop := untilSignalled()
	defer stop()
	self, err := os.Executable()
	if err != nil {
		return err
	}
	report, err := bench.Run(ctx, bench.Options{
		Suite: c.Suite, Quick: c.Quick, Seed: c.Seed, Dir: c.Dir, Outcry: self, CPU: c.CPU,
		Progress: func(step string) { fmt.Fprintln(os.Stderr, step) },
	})
	if err != nil {
		return err
	}
	if c.JSON {
		out := json.NewEncoder(os.Stdout)
		out.SetIndent("", "  ")
		return out.Encode(report)
	}
	return report.WriteTable(os.Stdout)
}

type benchEchoCmd struct{}

func (benchEchoCmd) Run() error {
	ctx, stop := untilSignalled()
	defer stop()
	return bench.Echo(ctx, os.Stderr)
}
