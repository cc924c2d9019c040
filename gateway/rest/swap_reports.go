package rest

import (
	"fmt"
	"strings"

	"github.com/VictoriaMetrics/metrics"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/swapdata"
)

// swapStatus is for the operator alone: the queue's depth would give away a block before its delay ends.
func (s *Server) swapStatus(r *request) *swapdata.Status {
	if s.SwapReports == nil || r.user.Role != msg.RoleOperator {
		return nil
	}
	return new(s.SwapReports.Status())
}

var labelEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func (s *Server) writeSwapReports(r *request) {
	status := s.swapStatus(r)
	if status == nil {
		return
	}
	for _, m := range []struct {
		name, kind, help string
		value            uint64
	}{
		{"outcry_swap_reports_queued", "gauge", "Swap reports that the repository does not yet have.", uint64(status.Queued)},
		{"outcry_swap_reports_delivered_total", "counter", "Swap reports that the repository has.", uint64(status.Delivered)},
		{"outcry_swap_reports_failures_total", "counter", "Failures to queue or deliver since the start.", status.Failures},
		{"outcry_swap_reports_failing", "gauge", "1 from a failure until the next success.", uint64(msg.BoolOf(status.Failing))},
	} {
		family(r, m.name, m.kind, m.help)
		metrics.WriteGaugeUint64(r, m.name, m.value)
	}
	if status.LastError != "" {
		const name = "outcry_swap_reports_last_error_seconds"
		family(r, name, "gauge", "When the last failure was, in seconds since 1970.")
		fmt.Fprintf(r, "%s{error=\"%s\"} %d\n", name, labelEscapes.Replace(strings.ToValidUTF8(status.LastError, "?")), status.LastErrorAt/1e9)
	}
}
