package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/outcry/outcry/bench"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/tuning"
)

type benchCmd struct {
	Suites []bench.Suite `arg:"" optional:"" name:"suite" enum:"all,book,pipeline,replay,latency,rules,growth,wire,busy,cluster,soak" help:"What to measure: ${enum}. The default is all, which leaves out the last two."`
	Quick  bool          `help:"Take shorter runs, and finish within 30 seconds."`
	JSON   bool          `help:"Print one JSON object instead of a table."`
	Seed   uint64        `default:"1" help:"Seed of the workload."`
	CPU    *tuning.CPU   `placeholder:"N" help:"Pin the matcher to this CPU."`
	Dir    string        `placeholder:"DIR" help:"Where to put the journals, which are removed afterwards. The default is the temporary folder."`
	For    time.Duration `placeholder:"20m" help:"How long the soak lasts."`
	Rate   int           `default:"25000" help:"Commands a second in the soak."`
}

func (c *benchCmd) Run() error {
	ctx, stop := untilSignalled()
	defer stop()
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if len(c.Suites) == 0 {
		c.Suites = []bench.Suite{"all"}
	}
	if slices.Contains(c.Suites, "soak") && (c.For < time.Second || c.Rate < 1) {
		return errors.New("a soak needs a length of a second or more, such as --for 20m")
	}
	settings := config.Default().Tuning
	settings.CPU = c.CPU
	report, err := bench.Run(ctx, bench.Options{
		Suites: c.Suites, Quick: c.Quick, Seed: c.Seed, Dir: c.Dir, Outcry: self, Tuning: settings, SoakFor: c.For, SoakPerSecond: c.Rate,
		Progress: func(step string, suite, of int) { fmt.Fprintf(os.Stderr, "[%d/%d] %s\n", suite, of, step) },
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
