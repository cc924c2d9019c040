package main

import (
	"bufio"
	"fmt"
	"os"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/host"
	"github.com/outcry/outcry/tuning"
)

type tuneCmd struct {
	Data   string `default:"." placeholder:"DIR" help:"Data directory, whose sync is timed with a file that is then removed. The default is this folder."`
	Config string `placeholder:"FILE" help:"Venue file, for the size of its arenas and the CPU that it pins."`
	JSON   bool   `help:"Print one JSON object."`
}

func (*tuneCmd) Help() string {
	return "It changes nothing. Findings do not affect the exit status.\n\n" + shown("tune", "tune --config venue/venue.toml --data venue/data")
}

func (c *tuneCmd) Run() (err error) {
	file := new(config.Default())
	if c.Config != "" {
		if file, err = loadVenueFile(c.Config, warn); err != nil {
			return err
		}
	}
	venue, err := tryOut(file)
	if err != nil {
		return err
	}
	survey, err := host.Read(host.Plan{Data: c.Data, ArenaBytes: venue.arenaBytes, CPU: file.Tuning.CPU})
	if err != nil {
		return fmt.Errorf("--data: %w", err)
	}
	fmt.Fprintln(os.Stderr, "Measuring jitter and syncs, for about two seconds.")
	_ = tuning.FastClock() // the runtime's clock will do
	survey.Measure()
	suggested := survey.Suggested().TOML()
	if c.JSON {
		return writeJSON(os.Stdout, struct {
			*host.Survey
			Suggested string `json:"suggested"`
		}{survey, suggested})
	}
	out := bufio.NewWriter(os.Stdout)
	fmt.Fprintf(out, "%v\n\n", survey.Machine)
	for _, f := range survey.Findings {
		fmt.Fprintf(out, "%-8s %s: %s\n", f.Verdict, f.Check, f.Found)
		if f.Fix != "" {
			fmt.Fprintf(out, "%-8s fix: %s\n", "", f.Fix)
		}
	}
	fmt.Fprintf(out, "\n# For this host as it is now, in place of the venue file's own section:\n%s", suggested)
	return out.Flush()
}
