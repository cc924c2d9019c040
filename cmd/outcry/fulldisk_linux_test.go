package main_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/outside"
)

// nearlyFullVolume mounts a volume with 1.5 MiB free. Calling makeRoom frees much more.
func nearlyFullVolume(t *testing.T) (data string, makeRoom func()) {
	t.Helper()
	dir := outside.SmallVolume(t, 16<<20)
	ballast := filepath.Join(dir, "ballast")
	check(t, os.WriteFile(ballast, make([]byte, 16<<20-1536<<10), 0o600))
	return filepath.Join(dir, "data"), func() { check(t, os.Remove(ballast)) }
}

func TestAFullDiskStopsServeWithAnErrorAndLosesNoAcknowledgedOrder(t *testing.T) {
	t.Parallel()
	eachAck(t, func(t *testing.T, ack string) {
		data, makeRoom := nearlyFullVolume(t)
		config := venueFile(t, ack, `venue.on_restart = "keep"`)
		s := serve(t, config, data)
		bid := func(n int) request {
			return request{"alpha", postOrder, order(fmt.Sprint(n), "buy", "99", 1), fmt.Sprint(n)}
		}
		acknowledged := 0
		for ; ; acknowledged++ {
			status, answer, err := s.try(bid(acknowledged))
			if err != nil {
				break // a tick met the full disk first
			}
			if status != http.StatusOK {
				wantText(t, fmt.Sprint(status, answer), "503", "disk is full")
				break
			}
		}
		if acknowledged < 1000 {
			t.Fatalf("only %d orders were acknowledged:\n%s", acknowledged, s.log())
		}
		s.wait().wantFailure(t, "disk is full", data)

		makeRoom()
		s = serve(t, config, data)
		if status, answer, err := s.try(bid(acknowledged)); status != http.StatusOK {
			t.Fatalf("resending the failed order: status %d, %s, error %v", status, answer, err)
		}
		wantText(t, s.call(t, "ops", getBook, ""), fmt.Sprintf(`{"price":"99","qty":"%d"}`, acknowledged+1))
		s.stop(t)
	})
}

func TestAFullDiskStopsMatchWithNoTradePrintedThatReplayLacks(t *testing.T) {
	t.Parallel()
	data, _ := nearlyFullVolume(t)
	cmd := command(t, "match", "-", "--data", data)
	cmd.Stdin = strings.NewReader(flowOf(100_000, crossing))
	r := finish(t, cmd)
	r.wantFailure(t, "disk is full", data)
	if !strings.HasPrefix(outcry(t, "replay", "--data", data).stdout, r.stdout) {
		t.Error("match printed trades that are not in the journal")
	}
}
