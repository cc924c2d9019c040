package report

import (
	"cmp"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/swapdata"
)

// writeSwaps spools the reports first, since the journal gives their times of delivery later.
func writeSwaps(j *job) error {
	trades, errTrades := j.scratchFile()
	spool, errSpool := j.scratchFile()
	batches, errBatches := j.scratchFile()
	if err := cmp.Or(errTrades, errSpool, errBatches); err != nil {
		return err
	}
	j.write([]byte(swapdata.Header))
	rows, delivered := swapdata.NewSpoolWriter(spool, 0), deliveries{Shelf: blotter.NewShelf[msg.Delivered](batches)}
	reporter := swapdata.NewReporter(trades, func(r swapdata.Report) error {
		if j.wantsDate(r.Date) && j.wantsTrade(r.Trade) {
			return rows.Add(r)
		}
		return nil
	})
	err := j.read(func(s *follower.Step) error { return cmp.Or(reporter.Take(s), delivered.take(s)) })
	if err = cmp.Or(err, rows.Flush()); err != nil {
		return err
	}
	for in := swapdata.NewSpoolReader(spool, 0, rows.Size); in.At < in.End && j.err == nil; {
		number, row, err := in.Next()
		if err != nil {
			return err
		}
		d, err := delivered.of(number)
		if err != nil {
			return err
		}
		j.emitLine(swapdata.AppendLine(j.line[:0], row, d.SentAt, d.ReceivedAt))
	}
	return nil
}

// deliveries are written in the journal's order, and then read once in the same.
type deliveries struct {
	*blotter.Shelf[msg.Delivered]
	written, read uint64
	current       msg.Delivered
}

func (d *deliveries) take(s *follower.Step) error {
	if m := swapdata.DeliveryIn(s); m != nil {
		d.written++
		return d.Put(d.written, m)
	}
	return nil
}

// of returns a report's delivery, or zero. Numbers must be asked for in order.
func (d *deliveries) of(number msg.ReportID) (none msg.Delivered, _ error) {
	for d.current.Through < number {
		if d.read == d.written {
			return none, nil
		}
		d.read++
		if err := d.Get(d.read, &d.current); err != nil {
			return none, err
		}
	}
	return d.current, nil
}
