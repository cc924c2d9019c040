package demo

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

const (
	welcome = "Every firm here but yours is simulated. SWAP-5Y has work-up sessions, and FUND is asking the trader for a quote."

	firstCycleAfter = 3 * time.Second
	cycleEvery      = 2 * time.Minute
)

// openingActs are paths with their bodies.
var openingActs = [][2]string{
	{"/v1/notices", `{"why":"` + welcome + `"}`},
	{"/v1/clearing/deposit", `{"member":"CLEARCO","origin":"customer","amount":"10000000"}`},
	{"/v1/clearing/deposit", `{"member":"CLEARCO","origin":"house","amount":"5000000"}`},
	{"/v1/clearing/deposit", `{"member":"AGENTCO","origin":"uncleared","amount":"5000000"}`},
}

// operate does the operator's chores over HTTP until ctx ends, and keeps one line of a terminal up to date with the
// market's pulse. Asking for that also gives the console's charts a past. A visitor may revoke the operator, so no failure ends it.
func (d *Demo) operate(ctx context.Context, terminal io.Writer) {
	const eraseLine = "\r\x1b[K"
	defer fmt.Fprint(terminal, eraseLine)
	web := &http.Client{Transport: new(http.Transport)} // with no proxy
	defer web.CloseIdleConnections()
	call := func(method, path, body string) []byte {
		request, err := http.NewRequestWithContext(ctx, method, d.url()+path, strings.NewReader(body))
		if err != nil {
			return nil
		}
		request.Header.Set("Authorization", "Bearer "+d.secret(msg.RoleOperator))
		response, err := web.Do(request)
		if err != nil {
			return nil
		}
		defer func() { _ = response.Body.Close() }()
		answer, _ := io.ReadAll(response.Body) // a short one does not decode
		return answer
	}
	for _, act := range openingActs {
		call(http.MethodPost, act[0], act[1])
	}
	pulse, cycle := time.Tick(time.Second), time.After(firstCycleAfter)
	for cycles := 1; ; {
		select {
		case <-ctx.Done():
			return
		case <-pulse:
			fmt.Fprint(terminal, eraseLine, pulseOf(call(http.MethodGet, "/v1/monitor", "")))
		case <-cycle:
			call(http.MethodPost, "/v1/clearing/cycle", fmt.Sprintf(`{"name":"demo-%d"}`, cycles))
			cycles, cycle = cycles+1, time.After(cycleEvery)
		}
	}
}

// pulseOf returns "" for anything but the monitor's figures.
func pulseOf(monitor []byte) string {
	var m struct {
		Commands, Trades uint64
		Latency          map[string]struct {
			P50 time.Duration `json:"p50_ns"`
		}
	}
	if json.Unmarshal(monitor, &m) != nil || m.Commands == 0 {
		return ""
	}
	return fmt.Sprintf("%d commands, %d trades; median %v to match, %v to be on disk",
		m.Commands, m.Trades, m.Latency["match"].P50.Round(100*time.Nanosecond), m.Latency["total"].P50.Round(time.Microsecond))
}
