package main_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/outcry/outcry/internal/manual"
	"github.com/outcry/outcry/internal/node/nodetest"
)

// promised finds the output that a line of an example says it prints.
var promised = regexp.MustCompile(`(?m)# prints: (.*)$`)

// typeIn runs an example in a folder, and returns what it printed. Every line must succeed.
func typeIn(t *testing.T, dir, script string, env ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 4*patience)
	defer cancel()
	// A file, unlike a pipe, is not held open by what the script leaves in the background.
	out, err := os.Create(filepath.Join(t.TempDir(), "output"))
	check(t, err)
	sh := exec.CommandContext(ctx, "bash", "-e", "-o", "pipefail", "-c", script)
	sh.Dir, sh.Stdout, sh.Stderr, sh.SysProcAttr = dir, out, out, &syscall.SysProcAttr{Setpgid: true}
	sh.Env = append([]string{"PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH"), "TMPDIR=" + t.TempDir()}, env...)
	check(t, sh.Start())
	t.Cleanup(func() { _ = syscall.Kill(-sh.Process.Pid, syscall.SIGKILL) })
	failure := sh.Wait()
	check(t, out.Close())
	printed, err := os.ReadFile(out.Name())
	check(t, err)
	if failure != nil {
		t.Fatalf("%v:\n%s\nprinted:\n%s", failure, script, printed)
	}
	for _, m := range promised.FindAllStringSubmatch(script, -1) {
		wantText(t, string(printed), m[1])
	}
	return string(printed)
}

// swap replaces text that an example must have.
func swap(t *testing.T, text, old, with string) string {
	t.Helper()
	if !strings.Contains(text, old) {
		t.Fatalf("%q is no longer in:\n%s", old, text)
	}
	return strings.ReplaceAll(text, old, with)
}

func docsSection(t *testing.T, page, title string) manual.Page {
	t.Helper()
	return manual.Read(t, "../../docs/"+page+".md").Section(t, title)
}

// They run as written, but on ports of the test's own, with less memory, and with one suite of the benchmark.
func TestTheREADMEsQuickStartsWork(t *testing.T) {
	t.Parallel()
	host, dir := nodetest.NewHost(t), t.TempDir()
	script := strings.Join(manual.Read(t, "../../README.md").Section(t, "Quick starts").Blocks("sh"), "")
	script = swap(t, script, "127.0.0.1:9000", host.Address(2))
	script = swap(t, script, "sed -i.bak ", "sed -i.bak -e 's/127.0.0.1:8080/"+host.Address(1)+`/; s/^# orders = .*/orders = 100/; s/^# levels = .*/levels = 100/' -e `)
	script = swap(t, script, "bench --quick", "bench book --quick")
	printed := typeIn(t, dir, script, "OUTCRY_URL=http://"+host.Address(1))
	wantText(t, printed, "binary="+host.Address(2), "binary_password", "[tuning]")
	wantText(t, manual.Read(t, filepath.Join(dir, "report.html")).Text, "<html")
}

func TestTheManualsOrderFlowGivesItsTrades(t *testing.T) {
	t.Parallel()
	page := manual.Read(t, "../../docs/order-flows.md")
	flow, trades := page.Blocks("csv")[0], page.Blocks("csv")[1]
	dir := filepath.Dir(writeFile(t, "orders.csv", flow))
	typeIn(t, dir, page.Blocks("sh")[0])
	if got := manual.Read(t, filepath.Join(dir, "trades.csv")).Text; got != trades {
		t.Errorf("got:\n%swant:\n%s", got, trades)
	}
}

func TestTheManualsClusterForms(t *testing.T) {
	t.Parallel()
	host, section := nodetest.NewHost(t), docsSection(t, "failover", "A cluster")
	rehost := func(text string) string { return swap(t, text, "127.0.0.1:181", string(host)+":181") }
	dir := filepath.Dir(writeFile(t, "cluster.toml", rehost(section.Blocks("toml")[0])+"[limits]\norders = 100\nlevels = 100\n"))
	wantText(t, typeIn(t, dir, rehost(section.Blocks("sh")[0])), "msg=leading")
}

func TestTheManualsFutureIsDelivered(t *testing.T) {
	t.Parallel()
	blocks := docsSection(t, "clearing", "A future, from first trade to delivery").Blocks("sh")
	r := rehearse(t, t.TempDir())
	var printed string
	for _, m := range regexp.MustCompile(`(?m)^outcry ctl (.*?) +# (\w+)$`).FindAllStringSubmatch(strings.Join(blocks, ""), -1) {
		printed += r.do(m[2] + " " + m[1])
	}
	wantText(t, printed, "total_variation,,,,,1500", "total_fees,,,,,-6", "36300", "settled")
}

func TestTheManualsDefaultIsAssessedAsItSays(t *testing.T) {
	t.Parallel()
	file := writeFile(t, "default.json", docsSection(t, "default", "What if").Blocks("json")[0])
	wantText(t, outcry(t, "clearing", "what-if", file).stdout, `"4000000`, `"1800000`, `"1200000`)
}
