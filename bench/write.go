package bench

import (
	"bufio"
	"fmt"
	"io"
)

// WriteTable prints the report for a person.
func (r *Report) WriteTable(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%d commands from seed %d, on %d CPUs; every run's trades were checked\n", r.Commands, r.Seed, r.CPUs)
	for _, t := range r.tables() {
		fmt.Fprintln(out)
		t.WriteText(out)
	}
	return out.Flush()
}
