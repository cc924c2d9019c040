package report

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/sequencer"
)

// A Kind is one of the reports.
type Kind string

var kinds = map[Kind]func(*job) error{
	"audit": writeAudit, "trades": writeTrades, "swaps": writeSwaps, "daily": writeDaily, "positions": writePositions, "alerts": writeAlerts,
}

// Options say what a report covers.
type Options struct {
	Data string
	Filter
	Pipes      bool             // separate the daily report's cells with |
	Least      *decimal.Decimal // the position to report from, in place of each product's level
	Thresholds Thresholds

	Progress func(sequencer.Seq)
	Warn     func(string)
}

// Write writes a report, and returns how many rows follow its header.
func Write(ctx context.Context, w io.Writer, kind Kind, o Options) (rows uint64, err error) {
	write := kinds[kind]
	if write == nil {
		return 0, fmt.Errorf("there is no report %q", kind)
	}
	j := &job{Options: o, ctx: ctx, out: bufio.NewWriterSize(w, 64<<10), names: new(directory.Directory)}
	defer func() {
		for _, file := range j.scratch {
			_ = file.Close() // it has no name, and nothing more is read from it
		}
	}()
	if err = write(j); err == nil || j.rows > 0 { // the rows before any damage are sound
		j.fail(j.out.Flush())
	}
	return j.rows, cmp.Or(err, j.err)
}

// A job is one report being written.
type job struct {
	Options
	ctx     context.Context
	names   *directory.Directory // as of the latest command
	scratch []*os.File

	out  *bufio.Writer
	row  *csvrow.Row
	line []byte
	rows uint64
	err  error // of writing
}

// read takes each command in turn.
func (j *job) read(take func(*follower.Step) error) error {
	err := follower.Read(j.ctx, j.Data, follower.Mark{}, follower.Each(func(s *follower.Step) error {
		if j.names = s.Names; s.Seq%1024 == 0 && j.Progress != nil {
			j.Progress(s.Seq)
		}
		return cmp.Or(take(s), j.err)
	}))
	return cmp.Or(err, j.check(j.names))
}

// scratchFile returns a file that is gone when the job ends, however it ends.
func (j *job) scratchFile() (*os.File, error) {
	file, err := os.CreateTemp("", "outcry-report-")
	if err != nil {
		return nil, errors.Join(err, errors.New("this report needs a temporary file; set TMPDIR to a folder with room"))
	}
	j.scratch = append(j.scratch, file)
	return file, os.Remove(file.Name())
}

func (j *job) begin(row *csvrow.Row) {
	j.row = row
	j.write([]byte(row.Header()))
}

// emit writes the row that has been filled.
func (j *job) emit() { j.emitLine(append(j.row.AppendTo(j.line[:0]), '\n')) }

func (j *job) emitLine(line []byte) {
	j.line = line
	j.rows++
	j.write(line)
}

func (j *job) write(text []byte) {
	_, err := j.out.Write(text)
	j.fail(err)
}

func (j *job) fail(err error) {
	if err != nil && j.err == nil {
		j.err = fmt.Errorf("writing the report: %w", err)
	}
}
