package demo

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// report keeps one line of a terminal up to date with the market's pulse, until ctx ends. It asks as the
// operator's console would, which also gives that console's charts a past.
func (d *Demo) report(ctx context.Context, out io.Writer) {
	const eraseLine = "\r\x1b[K"
	defer fmt.Fprint(out, eraseLine)
	web := &http.Client{Transport: new(http.Transport)} // with no proxy
	defer web.CloseIdleConnections()
	for clock := time.Tick(time.Second); ; {
		// A visitor may revoke the operator, so a failure ends nothing.
		if line, err := d.pulse(ctx, web); err == nil {
			fmt.Fprint(out, eraseLine, line)
		}
		select {
		case <-ctx.Done():
			return
		case <-clock:
		}
	}
}

func (d *Demo) pulse(ctx context.Context, web *http.Client) (string, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.URL()+"/v1/monitor", nil)
	if err != nil {
		return "", err
	}
	request.Header.Set("Authorization", "Bearer "+d.Secret(msg.RoleOperator))
	response, err := web.Do(request)
	if err != nil {
		return "", err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return "", fmt.Errorf("the monitor answered %s", response.Status)
	}
	var m struct {
		Commands, Trades uint64
		Latency          map[string]struct {
			P50 time.Duration `json:"p50_ns"`
		}
	}
	err = json.NewDecoder(response.Body).Decode(&m)
	return fmt.Sprintf("%d commands, %d trades; median %v to match, %v to disk",
		m.Commands, m.Trades, m.Latency["match"].P50.Round(100*time.Nanosecond), m.Latency["total"].P50.Round(time.Microsecond)), err
}
