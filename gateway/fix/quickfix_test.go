package fix_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/outside"
)

const initiatorSettings = `[DEFAULT]
ConnectionType=initiator
StartTime=%s
EndTime=%s
HeartBtInt=300
LogonTimeout=60
SocketConnectHost=%s
SocketConnectPort=%s
FileStorePath=%s
UseDataDictionary=Y
DataDictionary=%s
ValidateFieldsOutOfOrder=Y
ValidateFieldsHaveValues=Y
ValidateUserDefinedFields=Y
[SESSION]
BeginString=FIX.4.4
SenderCompID=%s
TargetCompID=OUTCRY
`

func buildInitiator(t *testing.T) string {
	probe := exec.Command("g++", "-E", "-x", "c++", "-")
	probe.Stdin = strings.NewReader("#include <quickfix/FixValues.h>\n")
	if err := probe.Run(); err != nil {
		outside.Lacking(t, "this needs g++ and libquickfix-dev: "+err.Error())
	}
	program := filepath.Join(t.TempDir(), "initiator")
	if out, err := exec.Command("g++", "-std=c++14", "-w", "-o", program, "testdata/initiator.cpp", "-lquickfix", "-pthread").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return program
}

// An initiator is a running testdata/initiator.cpp.
type initiator struct {
	t     *testing.T
	input io.Writer
	lines *bufio.Scanner
}

func runInitiator(v *venue, program, store, user string) *initiator {
	t := v.t
	host, port, err := net.SplitHostPort(v.Addresses.FIX)
	must(t, err)
	dictionary, err := dictionaryPath()
	must(t, err)
	settings := filepath.Join(t.TempDir(), "settings")
	// QuickFIX resets its numbers at the edge of its hours, so keep that far away.
	opens, closes := time.Now().UTC().Add(-time.Hour).Format(time.TimeOnly), time.Now().UTC().Add(time.Hour).Format(time.TimeOnly)
	must(t, os.WriteFile(settings, fmt.Appendf(nil, initiatorSettings, opens, closes, host, port, store, dictionary, user), 0o600))

	ctx, kill := context.WithTimeout(t.Context(), patience)
	process := exec.CommandContext(ctx, program, settings, dictionary, user+"-secret")
	process.Stderr = t.Output()
	input, err := process.StdinPipe()
	must(t, err)
	output, err := process.StdoutPipe()
	must(t, err)
	must(t, process.Start())
	t.Cleanup(func() {
		kill()
		_ = process.Wait()
	})
	return &initiator{t, input, bufio.NewScanner(output)}
}

// ask gives the initiator a line, if there is one, and expects it to accept a message for each pattern.
// The pattern "ready" is the end of its log-on. It must never reject a message or log out.
func (q *initiator) ask(line string, patterns ...string) {
	q.t.Helper()
	if line != "" {
		fmt.Fprintln(q.input, line)
	}
	for len(patterns) > 0 {
		if !q.lines.Scan() {
			q.t.Fatalf("the initiator ended before %s", patterns[0])
		}
		way, text, _ := strings.Cut(q.lines.Text(), " ")
		switch r := reply(text); {
		case way == "out" && r.get(35) != "3" && r.get(35) != "5", way == "in" && r.get(35) == "4":
		case way == patterns[0], way == "in" && r.matches(patterns[0]):
			patterns = patterns[1:]
		default:
			q.t.Fatalf("got %s %s, want %s", way, r, patterns[0])
		}
	}
}

func TestQuickFIX(t *testing.T) {
	t.Parallel()
	program := buildInitiator(t)
	t.Run("trades and recovers", func(t *testing.T) { tradeAndRecover(t, program) })
	t.Run("meets the market's rules", func(t *testing.T) { meetTheRules(t, program) })
	t.Run("deals", func(t *testing.T) { dealAwayFromTheBook(t, program) })
}

func tradeAndRecover(t *testing.T, program string) {
	v := start(t, setup{})
	store := t.TempDir()
	q := runInitiator(v, program, store, "alpha")
	q.ask("start", "35=A", "ready")
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s1","side":"sell","price":"-2","qty":"1"}`)
	q.ask(buy("a", "5", "-2"), "150=0", "150=F|31=-2|6=-2")
	q.ask(amend("b", "a", "4", "-3"), "150=5|11=b|41=a|151=3")
	q.ask(buy("c", "1", "-9")+"|111=1|18=6", "150=0")
	q.ask(cancel("d", "c"), "150=4|41=c")
	q.ask(cancel("e", "d"), "35=9")
	q.ask(status("b"), "150=I")
	q.ask(buy("f", "1", "0.001"), "150=8")
	q.ask("35=D|11=short", "35=3")
	q.ask("35=E|66=list", "35=j")
	q.ask("35=a|649=p|55=CL|5010=S|5011=1000|5014=1", "35=b|297=0")
	q.ask(massQuote("q", "299=1|55=CLF|132=1|133=2|134=1|135=1", "299=2|55=CLG|132=1.1|134=1"), "35=b|297=0|299=2|368=8")
	q.ask("35=x|320=list|559=4", "35=y|146=3")
	q.ask("35=V|262=m|263=1|264=0|265=1|267=3|269=0|269=1|269=2|146=1|55=NOPE", "35=Y")
	q.ask("35=V|262=m|263=1|264=0|265=1|267=1|269=2|146=1|55=CLF", "35=W|268=0")
	q.ask("35=V|262=once|263=0|264=0|267=2|269=0|269=1|146=1|55=CLF", "35=W|268=2")
	v.post("beta", `{"account":"B1","symbol":"CLF","id":"s2","side":"sell","price":"1","qty":"1"}`)
	q.ask("", "150=F|55=CLF", "35=b|297=3", "150=4|58=protection", "35=X|269=2")
	q.ask("35=Z|117=z|298=4", "35=b|297=4")
	q.ask("35=q|11=m|530=1|55=CLF", "35=r|531=1")
	q.ask("35=q|11=m|530=5", "35=r|531=0")
	q.ask("35=1|112=saved", "35=0|112=saved")

	// Both sides die: the client before it has saved a fill, and the venue before it has had a cancel.
	saved := t.TempDir()
	must(t, os.CopyFS(saved, os.DirFS(store)))
	v.post("beta", `{"account":"B1","symbol":"XBT","id":"s3","side":"sell","price":"-3","qty":"1"}`)
	q = runInitiator(v.killed(), program, saved, "alpha")
	q.ask(cancel("g", "b"))
	q.ask("start", "35=A", "ready", "35=2", "150=F|11=b|43=Y|6=-2.5", "150=4|11=g|41=b|14=2")
}

func meetTheRules(t *testing.T, program string) {
	v := startRuled(t)
	q := runInitiator(v, program, t.TempDir(), "desk")
	q.ask("start", "35=A", "ready")
	q.ask("35=x|320=list|559=4", "35=y|146=10|167=MLEG|600=GCG")
	q.ask("35=e|324=once|55=HLT|263=0", "35=f|332=150|872=price_band=40%")
	q.ask("35=e|324=none|55=NOPE|263=0", "35=f|326=20")
	q.ask(buy("gtd", "1", "1")+"|1=A1|59=6|126=22000101-00:00:30", "150=0|59=6")
	q.ask(cross("big", 1, "11"), "150=8|11=bigb", "150=8|11=bigs")
	q.ask(cross("x", 1, "1"), "150=0|636=N", "150=0|548=x")
	v.moveTo(time.Minute)
	q.ask("", "150=D|548=x", "150=F|548=x", "150=F|548=x", "150=C|11=gtd")

	v.post("beta", `{"account":"B1","symbol":"GCF-G","id":"s","side":"sell","price":"-1","qty":"1"}`)
	q.ask(bid("GCF-G", "spread", "1", "-1")+"|1=A1", "150=0", "442=3|376=", "442=2|55=GCF|452=1|803=13", "442=2|55=GCG|452=1|803=13")
	v.fixPrice(msg.PriceKindSettlement, 1005)
	q.ask("", "35=B|148=settlement_price|55=GCF")
	q.ask("35=V|262=m|263=0|264=1|267=2|269=4|269=6|146=1|55=GCF", "35=W|268=2|270=100.5")
	q.ask(bid("HLT", "halted", "1", "99")+"|1=A1", "150=0")
	v.halt("HLT")
	q.ask("", "150=4|378=6", "35=B|148=halt")

	q.ask("35=e|324=s|55=WRK|263=1", "35=f|625=open")
	v.post("beta", `{"account":"B1","symbol":"WRK","id":"w1","side":"sell","price":"2","qty":"2"}`)
	v.post("alpha", `{"account":"A1","symbol":"WRK","id":"w2","side":"buy","price":"2","qty":"1"}`)
	q.ask("", "35=f|625=work_up|31=2")
	q.ask("35=V|262=m|263=1|264=1|267=1|269=2|146=1|55=WRK", "35=W")
	v.post("alpha", `{"account":"A1","symbol":"WRK","id":"w3","side":"buy","price":"2","qty":"1"}`)
	q.ask("", "35=X|58=work_up")
}

func dealAwayFromTheBook(t *testing.T, program string) {
	v := startDealing(t)
	q, beta := runInitiator(v, program, t.TempDir(), "alpha"), v.logOn("beta")
	q.ask("start", "35=A", "ready")
	q.ask(request("r", "55=REQ|54=1|38=5", "BETA"), "35=AG|658=99")
	q.ask(request("r", switchLegs+"|"+stipulate("form=portfolio"), "BETA", "GAMMA", "DELTA"), "35=AI|117=deal:1|555=2")
	beta.ask("35=S|131=deal:1|117=q|133=2", "35=R", "35=AI")
	beta.ask("35=Z|131=deal:1|117=q|298=1", "35=AI")
	beta.ask("35=S|131=deal:1|117=q|133=1.5", "35=AI")
	q.ask("", "35=S|689=book_bid=none", "35=Z", "35=S|133=1.5")
	q.ask(hit("deal:1:101"), "35=AI|297=10")
	beta.ask(hit("q"), "35=AJ", "35=AE", "35=AE", "35=AI")
	q.ask("", "35=AE|824=1", "35=AE|824=2", "35=AI|58=traded")
	q.ask("35=AE|571=parts|856=4|572=r|555=2|600=REQ|637=2|600=PER|637=-0.5", "35=AE|856=4", "35=AR|939=0")

	beta.ask(request("r", "55=PER|38=5|"+stipulate("end=20300101"), "ALPHA"), "35=AE|856=4", "35=AI")
	q.ask("", "35=R|131=deal:2|448=BETA")
	q.ask("35=S|131=deal:2|117=q|55=PER|132=1|133=2", "35=AI|132=1", "35=AI|133=2")
	beta.ask("35=AJ|693=t|117=r|694=2|44=1.5", "35=S", "35=S", "35=AI")
	beta.ask(hit("deal:2:1"), "35=AI")
	q.ask("", "35=AJ|694=2", "35=AJ|694=1")
	q.ask("35=AG|131=deal:2|658=10|146=1|55=PER", "58=reopened", "58=withdrawn", "58=withdrawn", "297=11")

	q.ask("35=6|23=i|28=N|55=PER|54=1|27=3|44=9", "35=AI", "35=6|28=N")
	q.ask("35=6|23=j|28=C|26=i|55=PER|54=1|27=3", "35=6|28=C", "35=AI")
	q.ask("35=6|23=k|28=N|55=REQ|54=1|27=3", "35=j|379=k")
	q.ask(block("small", "1", "BETA"), "35=AR|939=1")
	beta.send(block("b", "100", "ALPHA"))
	q.ask("", "35=AE|856=1|571=deal:4")
	q.ask("35=AR|571=deal:4|856=2|150=0|55=REQ", "35=AE|150=F|828=1", "35=AR|939=0")
	v.revise(msg.RevisionVoid, v.fact(3, "REQ", "B1", "A1", 100, 100, msg.TradeKindBlock))
	q.ask("", "35=AE|150=H")

	v.post("beta", `{"account":"B1","symbol":"PER","id":"s","side":"sell","price":"7","qty":"1"}`)
	q.ask(bid("PER", "b", "1", "7"), "150=0", "150=F|376=SEF4")
	q.ask("35=V|262=m|263=1|264=1|267=1|269=2|146=1|55=PER", "35=W")
	v.revise(msg.RevisionVoid, v.fact(4, "PER", "A1", "B1", 1, 14, msg.TradeKindBook))
	q.ask("", "35=8|150=H|19=4B", "35=X|279=2")
}
