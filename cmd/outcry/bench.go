package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/outcry/outcry/bench"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/tuning"
)

type benchCmd struct {
	Suites []bench.Suite `arg:"" optional:"" name:"suite" enum:"all,book,pipeline,replay,latency,rules,growth,wire,busy,cluster,soak" help:"What to measure: ${enum}. The default is all, which leaves out the last two."`
	Quick  bool          `help:"Take shorter runs, and finish within 30 seconds."`
	Seed   uint64        `default:"1" help:"Seed of the workload."`
	Dir    string        `placeholder:"DIR" help:"Where to put the journals, which are removed afterwards. The default is the temporary folder."`
	Config string        `placeholder:"FILE" help:"Venue file whose [tuning] to run with. Your own flow also gets its products and accounts."`
	CPU    *tuning.CPU   `placeholder:"N" help:"Pin the matcher to this CPU."`

	JSON    bool   `group:"Results:" help:"Print one JSON object instead of a table."`
	Save    string `group:"Results:" placeholder:"FILE" help:"Also write that JSON to a file."`
	HTML    string `group:"Results:" placeholder:"FILE" help:"Also write a self-contained page with plots."`
	HDR     string `group:"Results:" placeholder:"FILE" help:"Also write an HdrHistogram log, with a tag for each distribution."`
	Compare string `group:"Results:" placeholder:"OLD,NEW" help:"Measure nothing, and compare two saved runs."`

	Flow    string `group:"Your own order flow:" placeholder:"FILE" help:"Time this file, read as match reads it. With no suite named, nothing else is run."`
	Tick    string `group:"Your own order flow:" placeholder:"0.01" help:"As for match, like the next four."`
	Lot     string `group:"Your own order flow:" placeholder:"1"`
	Decimal string `group:"Your own order flow:" placeholder:"point|comma"`
	Dates   string `group:"Your own order flow:" placeholder:"dmy|mdy"`
	Zone    string `group:"Your own order flow:" placeholder:"UTC"`

	For  time.Duration `group:"The soak:" placeholder:"20m" help:"How long it lasts."`
	Rate int           `group:"The soak:" default:"25000" help:"Commands a second."`
}

func (*benchCmd) Help() string {
	return shown("bench --quick", "bench --html report.html --save before.json", "bench latency wire --config venue.toml --dir /srv/outcry",
		"bench --flow orders.csv.gz --tick 0.25", "bench soak --for 20m", "bench --compare before.json,after.json")
}

func (c *benchCmd) Validate() error {
	const mostPerSecond = 1_000_000
	soak := slices.Contains(c.Suites, "soak")
	switch {
	case c.Compare != "" && strings.Count(c.Compare, ",") != 1:
		return errors.New("--compare takes two files, as in --compare before.json,after.json")
	case c.Compare != "" && (c.Suites != nil || c.JSON || c.Flow+c.Save+c.HDR != ""):
		return errors.New("--compare measures nothing, so only --html goes with it")
	case soak && c.For < time.Second:
		return errors.New("a soak needs a length of a second or more, such as --for 20m")
	case !soak && c.For != 0:
		return errors.New("--for is the length of a soak; run: outcry bench soak --for " + c.For.String())
	case c.Rate < 1 || c.Rate > mostPerSecond:
		return fmt.Errorf("--rate must be from 1 to %d", mostPerSecond)
	case c.Flow == "" && c.Tick+c.Lot+c.Decimal+c.Dates+c.Zone != "":
		return errors.New("--tick, --lot, --decimal, --dates and --zone describe a file; name it with --flow")
	case c.CPU != nil && *c.CPU < 0:
		return errors.New("--cpu cannot be negative")
	}
	return nil
}

func (c *benchCmd) Run() error {
	for _, path := range []string{c.Save, c.HTML, c.HDR} {
		if err := checkWritable(path); err != nil { // now, and not after minutes of measuring
			return err
		}
	}
	if c.Compare != "" {
		return c.compare()
	}
	options, err := c.options()
	if err != nil {
		return err
	}
	ctx, stop := untilSignalled()
	defer stop()
	report, err := bench.Run(ctx, options)
	if err != nil {
		return err
	}
	asJSON := func(w io.Writer) error { return writeJSON(w, report) }
	show := report.WriteTable
	if c.JSON {
		show = asJSON
	}
	return errors.Join(save(c.Save, asJSON), save(c.HTML, report.WriteHTML), save(c.HDR, report.WriteHistograms), show(os.Stdout))
}

func (c *benchCmd) options() (o bench.Options, err error) {
	o = bench.Options{Suites: c.Suites, Quick: c.Quick, Seed: c.Seed, Dir: c.Dir, Tuning: config.Default().Tuning, SoakFor: c.For, SoakPerSecond: c.Rate}
	began := time.Now()
	o.Progress = func(step string, suite, of int) {
		fmt.Fprintf(os.Stderr, "%4.0f s [%d/%d] %s\n", time.Since(began).Seconds(), suite, of, step)
	}
	if c.Config != "" {
		file, err := loadVenueFile(c.Config, warn)
		if err != nil {
			return o, err
		}
		o.Tuning = file.Tuning
	}
	o.Tuning.CPU = cmp.Or(c.CPU, o.Tuning.CPU)
	if c.Flow != "" {
		o.Suites, o.Flow = append(o.Suites, "flow"), []string{c.Flow}
		for flag, value := range map[string]string{"config": c.Config, "tick": c.Tick, "lot": c.Lot, "decimal": c.Decimal, "dates": c.Dates, "zone": c.Zone} {
			if value != "" {
				o.Flow = append(o.Flow, "--"+flag+"="+value)
			}
		}
	}
	if len(o.Suites) == 0 {
		o.Suites = []bench.Suite{"all"}
	}
	o.Outcry, err = os.Executable()
	return o, err
}

func (c *benchCmd) compare() error {
	before, after, _ := strings.Cut(c.Compare, ",")
	comparison, err := bench.Compare(before, after)
	if err != nil {
		return err
	}
	return errors.Join(save(c.HTML, comparison.WriteHTML), comparison.WriteTable(os.Stdout))
}

// checkWritable leaves a file as it was, or absent.
func checkWritable(path string) error {
	if path == "" {
		return nil
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if os.IsNotExist(err) {
		if f, err = os.CreateTemp(filepath.Dir(path), ".outcry-"); err == nil {
			err = os.Remove(f.Name())
		}
	}
	if failure, ok := errors.AsType[*os.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	return cmp.Or(err, f.Close())
}

// save writes a file, unless path is "".
func save(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(write(f), f.Close())
}

type benchEchoCmd struct{}

func (benchEchoCmd) Run() error {
	ctx, stop := untilSignalled()
	defer stop()
	return bench.Echo(ctx, os.Stderr)
}
