package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/feeder"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/refusal"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/tape"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/tuning"
)

type matchCmd struct {
	File    string           `arg:"" help:"Order flow as CSV, plain or compressed; - is standard input."`
	Config  string           `placeholder:"FILE" help:"Venue file. Without one, symbols and accounts come into being on first use."`
	Tick    string           `placeholder:"0.01" help:"Price step, without a venue file."`
	Lot     string           `placeholder:"1" help:"Size step, without a venue file."`
	Data    string           `placeholder:"DIR" help:"Journal the run in this new data directory."`
	Decimal flow.DecimalMark `placeholder:"point|comma" help:"Decimal mark, where the file leaves it open."`
	Dates   flow.DateOrder   `placeholder:"dmy|mdy" help:"Order of day and month, where the file leaves it open."`
	Zone    string           `placeholder:"UTC" help:"Time zone of times that name none."`
}

func (*matchCmd) Help() string {
	return shown("match orders.csv", "match orders.csv.gz --tick 0.25 --data run", "match - --config venue.toml")
}

// A matchRun is one flow on its way through a venue.
type matchRun struct {
	*matchCmd
	file      *config.File
	tick, lot unit.Step
	name      string
	source    *os.File
	live      bool // the source is a pipe or a terminal, and may pause
	read      int64
	progress  *progress
	feeder    *feeder.Feeder
	tape      *tape.Tape
	refusals  feeder.Refusals
}

func (c *matchCmd) Run() (err error) {
	run := &matchRun{matchCmd: c}
	if err := run.readSettings(); err != nil {
		return err
	}
	if run.source, run.name, err = openInput(c.File); err != nil {
		return err
	}
	defer func() { _ = run.source.Close() }()
	// The heap is mostly rings, which the collector need not scan, so collecting
	// early is cheap and keeps the rows' garbage from doubling it.
	_ = tuning.Collector(10, 0) // GOGC in the environment wins
	rows, err := run.openRows()
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()

	run.tape = tape.New(run.progress)
	venue, err := run.openVenue()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, venue.Close()) }()
	if run.feeder, err = run.newFeeder(venue); err != nil {
		return err
	}
	// The rows before a bad one have traded, so their trades are printed all the same.
	err = cmp.Or(run.feed(rows), run.flush())
	run.progress.end()
	if err != nil {
		return err
	}
	return run.summarize(venue)
}

func (r *matchRun) readSettings() (err error) {
	if r.Config != "" {
		if r.Tick+r.Lot != "" {
			return errors.New("--tick and --lot cannot go with --config, whose products have their own")
		}
		r.file, err = loadVenueFile(r.Config, warn)
		return err
	}
	r.file = new(config.Default())
	if r.tick, err = stepFlag("--tick", cmp.Or(r.Tick, "0.01")); err == nil {
		r.lot, err = stepFlag("--lot", cmp.Or(r.Lot, "1"))
	}
	return err
}

func (r *matchRun) openRows() (*flow.Reader, error) {
	options := flow.Options{Name: r.name, Warn: warn, Decimal: r.Decimal, Dates: r.Dates}
	if r.Zone != "" {
		var err error
		if options.Zone, err = time.LoadLocation(r.Zone); err != nil {
			return nil, fmt.Errorf("--zone: %w; give a name such as America/New_York", err)
		}
	}
	size := int64(-1)
	info, err := r.source.Stat()
	if r.live = err != nil || !info.Mode().IsRegular(); !r.live {
		size = info.Size()
	}
	r.progress = newProgress("matching", size, true)
	return flow.NewReader(r, options)
}

func (r *matchRun) openVenue() (*appliance.Appliance, error) {
	options := appliance.Options{
		File: r.file, Data: r.Data, MustBeNew: true, Directory: new(directory.Directory),
		Sinks: []sequencer.Sink{r.tape.Take, r.refusals.Take},
	}
	if r.Config != "" {
		options.Refused = func(err error) { warn(err.Error()) }
		options.Warn = options.Refused
	}
	return appliance.Open(options)
}

func (r *matchRun) newFeeder(venue *appliance.Appliance) (*feeder.Feeder, error) {
	if r.Config == "" {
		return feeder.ForOpenVenue(venue, r.tick, r.lot)
	}
	return feeder.ForFile(venue, r.file), appliance.Fits(r.file, venue.Directory, 0)
}

func stepFlag(flag, text string) (step unit.Step, err error) {
	n, err := unit.Parse(text)
	if err == nil {
		step, err = unit.NewStep(n)
	}
	if err != nil {
		return step, fmt.Errorf("%s: %w", flag, err)
	}
	return step, nil
}

// Read supplies the flow reader. Before waiting on a live source, it gets out the trades so far.
func (r *matchRun) Read(p []byte) (int, error) {
	if r.live && r.feeder != nil {
		_ = r.flush() // both errors are sticky, and feed or the last flush reports them
	}
	n, err := r.source.Read(p)
	r.read += int64(n)
	r.progress.set(r.read)
	return n, err
}

func (r *matchRun) flush() error { return cmp.Or(r.feeder.Flush(), r.tape.Flush()) }

func (r *matchRun) feed(rows *flow.Reader) error {
	var row flow.Row
	for {
		if err := rows.Next(&row); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := r.feeder.Feed(&row); err != nil {
			if place, ok := errors.AsType[*flow.Error](err); ok {
				place.Name = r.name
			}
			return err
		}
	}
}

func (r *matchRun) summarize(venue *appliance.Appliance) error {
	hash, err := venue.Hash()
	if err != nil {
		return err
	}
	if line := r.feeder.Backwards; line != 0 {
		warn(fmt.Sprintf("%s line %d: the time goes backwards; the venue's clock does not", r.name, line))
	}
	if line := r.feeder.Untimed; line != 0 {
		warn(fmt.Sprintf("%s line %d has no time; until a row has one, the hours in %s are not applied and its templates list nothing", r.name, line, r.Config))
	}
	if line := r.feeder.NoAccount; line != 0 {
		warn(fmt.Sprintf("%s line %d names no account; with --config, the account column must hold one from %s", r.name, line, r.Config))
	}
	var refused uint64
	for _, reason := range r.refusals {
		refused += reason.Count
	}
	fmt.Fprintf(os.Stderr, "%s, %s, %d refused\n", count(r.feeder.Rows, "row", "rows"), count(r.tape.Trades, "trade", "trades"), refused)
	for _, reason := range r.refusals {
		first := &reason.First
		fmt.Fprintf(os.Stderr, "  %v: %d, first at line %d: %s\n", first.Reason, reason.Count, first.Request, refusal.Explain(first, venue.Directory))
	}
	fmt.Fprintln(os.Stderr, "state hash", hash)
	return nil
}
