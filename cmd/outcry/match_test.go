package main_test

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	flowHeader = "id,side,price,qty,account,symbol\n"
	tapeHeader = "trade,time,symbol,price,qty,buy_id,sell_id,aggressor\n"
)

// flowOf returns a flow whose rows have the columns of flowHeader.
func flowOf(rows int, row func(i int) string) string {
	var b strings.Builder
	b.WriteString(flowHeader)
	for i := range rows {
		b.WriteString(row(i) + "\n")
	}
	return b.String()
}

// crossing makes a trade of every two rows, and leaves nothing resting.
func crossing(i int) string { return fmt.Sprintf("%d,%s,10,1", i, []string{"sell", "buy"}[i%2]) }

// A pipedMatch is `outcry match -` between two pipes.
type pipedMatch struct {
	*exec.Cmd
	in  io.WriteCloser
	out *bufio.Reader
}

func startMatch(t *testing.T, env ...string) pipedMatch {
	t.Helper()
	cmd := command(t, "match", "-")
	cmd.Env = append(os.Environ(), env...)
	in, err := cmd.StdinPipe()
	check(t, err)
	out, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's end has killed it
	return pipedMatch{cmd, in, bufio.NewReader(out)}
}

// exchange sends rows, keeps the input open, and reads until a line of output ends as given.
func (m pipedMatch) exchange(t *testing.T, rows, ending string) {
	t.Helper()
	sent := make(chan error, 1)
	go func() {
		_, err := io.WriteString(m.in, rows)
		sent <- err
	}()
	for line := ""; !strings.HasSuffix(line, ending); {
		var err error
		line, err = m.out.ReadString('\n')
		check(t, err)
	}
	check(t, <-sent)
}

func TestMatchPrintsEachTradeBeforeItsInputEnds(t *testing.T) {
	t.Parallel()
	m := startMatch(t)
	m.exchange(t, flowHeader+"s,sell,10,5\n", tapeHeader)
	m.exchange(t, "b1,buy,10,2\n", "1,,,10,2,b1,s,buy\n")
	m.exchange(t, "b2,buy,10,3\n", "2,,,10,3,b2,s,buy\n")
	check(t, m.in.Close())
	check(t, m.Wait())
}

func TestCompressedFlowsGiveTheSameTradesUnlessCutShort(t *testing.T) {
	t.Parallel()
	flow := flowOf(5000, crossing)
	want := outcry(t, "match", writeFile(t, "flow.csv", flow))
	var gzipped, zstded bytes.Buffer
	z, err := zstd.NewWriter(&zstded)
	check(t, err)
	for _, w := range []io.WriteCloser{gzip.NewWriter(&gzipped), z} {
		_, err := io.WriteString(w, flow)
		check(t, err)
		check(t, w.Close())
	}
	for format, packed := range map[string]string{"gzip": gzipped.String(), "zstd": zstded.String()} {
		piped := command(t, "match", "-")
		piped.Stdin = strings.NewReader(packed)
		if outcry(t, "match", writeFile(t, "flow", packed)) != want || finish(t, piped) != want {
			t.Errorf("%s changes the output", format)
		}
		finish(t, command(t, "match", writeFile(t, "cut", packed[:len(packed)-20]))).wantFailure(t, format, "cut short")
	}
}

// A longLine is a gigabyte of digits.
type longLine struct{ read int }

func (l *longLine) Read(p []byte) (int, error) {
	if l.read >= 1<<30 {
		return 0, io.EOF
	}
	l.read += len(p)
	return copy(p, bytes.Repeat([]byte("7"), len(p))), nil
}

func TestAHugeLineIsRefusedWithoutBeingReadToItsEnd(t *testing.T) {
	t.Parallel()
	for before, place := range map[string]string{"": "line 1", flowHeader: "line 2", flowHeader + `"`: "line 2"} {
		line, cmd := new(longLine), command(t, "match", "-")
		cmd.Stdin = io.MultiReader(strings.NewReader(before), line)
		finish(t, cmd).wantFailure(t, "standard input "+place, "64 KiB")
		if line.read > 8<<20 {
			t.Errorf("after %q, %d bytes were read", before, line.read)
		}
	}
}

func TestSymbolsAndAccountsComeIntoBeingInAnyNumber(t *testing.T) {
	t.Parallel()
	const pairs, symbols = 70_000, 3000 // 140,000 accounts are more than the first limit
	flow := flowOf(2*pairs, func(i int) string {
		return fmt.Sprintf("x,%s,10,1,account%d,S%d", []string{"sell", "buy"}[i%2], i, i/2%symbols)
	})
	data := t.TempDir()
	r := outcry(t, "match", writeFile(t, "flow.csv", flow), "--data", data)
	wantText(t, r.stderr, "140000 rows, 70000 trades, 0 refused\n")
	for i, row := range csvRows(t, r.stdout) {
		if want := fmt.Sprint("S", i%symbols); row["symbol"] != want {
			t.Fatalf("trade %d is in %s, want %s", i+1, row["symbol"], want)
		}
	}
	wantReplayToRepeat(t, data, r)
}

func TestMatchMakesRoomForEveryOrderAndOneSweepTakesThemAll(t *testing.T) {
	t.Parallel()
	const asks = 300_000
	flow := flowOf(asks, func(i int) string { return fmt.Sprintf("%d,sell,%d,1", i, i+1) }) + fmt.Sprintf("all,buy,market,%d\n", asks)
	data := t.TempDir()
	r := outcry(t, "match", writeFile(t, "flow.csv", flow), "--data", data)
	wantText(t, r.stderr, "300001 rows, 300000 trades, 0 refused\n")
	if !strings.HasSuffix(r.stdout, "\n300000,,,300000,1,all,299999,buy\n") {
		t.Error("the sweep does not end at the last ask")
	}
	wantReplayToRepeat(t, data, r)
}

func TestAnAccentNamesOneAccountHoweverItIsEncoded(t *testing.T) {
	t.Parallel()
	const composed, decomposed = "M\u00fcller", "Mu\u0308ller"
	base, err := os.ReadFile(venueFile(t))
	check(t, err)
	config := writeFile(t, "venue.toml", strings.ReplaceAll(string(base), "A1", decomposed))
	s := serve(t, config, t.TempDir())
	for _, name := range []string{composed, decomposed} {
		flow := writeFile(t, "flow.csv", flowHeader+"1,buy,10,1,"+name+"\n")
		wantText(t, outcry(t, "match", flow, "--config", config).stderr, " 0 refused")
		s.call(t, "alpha", "GET /v1/accounts/"+name, "")
	}
}
