package report_test

import (
	"io"
	"runtime"
	"strconv"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/report"
	"github.com/outcry/outcry/internal/sequencer"
)

func TestNoReportHoldsMoreMemoryAfterTenTimesTheJournal(t *testing.T) {
	const trades = 10_240
	s := newSite(t)
	for i := range trades {
		s.order(strconv.Itoa(i), b1, sell, oilG, 1, 100)
		s.order(strconv.Itoa(i), a1, buy, oilG, 1, 100)
		if id := msg.TradeID(i); i%10 == 9 {
			s.revise(op, msg.Revise{Revision: msg.RevisionVoid}, id, id)
		}
		if i%1000 == 0 {
			s.nextDay()
		}
	}
	s.send()
	clear(s.trades)
	for _, kind := range []report.Kind{"audit", "trades", "swaps", "daily", "positions", "alerts"} {
		var heap []int64
		_, err := report.Write(t.Context(), io.Discard, kind, report.Options{Data: s.data, Progress: func(seq sequencer.Seq) {
			if seq == 2*trades/10 || seq == 2*trades {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				heap = append(heap, int64(stats.HeapAlloc))
			}
		}})
		must(t, err)
		if len(heap) != 2 || heap[1]-heap[0] > 16*trades {
			t.Errorf("%s: the heap went %v", kind, heap)
		}
	}
}
