package demo

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// A visitor uses a demo over HTTP.
type visitor struct {
	*testing.T
	*Demo
	role msg.Role
}

func (v visitor) call(method, path, body string) (status int, answer string) {
	v.Helper()
	request, err := http.NewRequest(method, v.url()+path, strings.NewReader(body))
	if err != nil {
		v.Fatal(err)
	}
	request.Header.Set("Authorization", "Bearer "+v.secret(v.role))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		v.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	text, _ := io.ReadAll(response.Body) // a short answer fails the caller's check
	return response.StatusCode, string(text)
}

func (v visitor) do(method, path, body string) string {
	v.Helper()
	status, answer := v.call(method, path, body)
	if status != http.StatusOK {
		v.Fatalf("%s %s %s: %d %s", method, path, body, status, answer)
	}
	return answer
}

// await reads a route until its answer fits a pattern, and returns the pattern's groups.
func (v visitor) await(path, pattern string) []string {
	v.Helper()
	fits, answer := regexp.MustCompile(pattern), ""
	for until, poll := time.Now().Add(time.Minute), time.Tick(50*time.Millisecond); time.Now().Before(until); <-poll {
		answer = v.do(http.MethodGet, path, "")
		if groups := fits.FindStringSubmatch(answer); groups != nil {
			return groups[1:]
		}
	}
	v.Fatalf("%s never gave %s; its last answer was %s", path, pattern, answer)
	return nil
}

func start(t *testing.T) *Demo {
	t.Parallel()
	d, err := Open(t.TempDir(), slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	ran := make(chan error)
	go func() { ran <- d.Run(ctx, io.Discard) }()
	t.Cleanup(func() {
		stop()
		if err := <-ran; err != nil {
			t.Error(err)
		}
	})
	return d
}

func TestEveryRoleCanSignInAndTheMarketOutlivesWhatTheOperatorDoes(t *testing.T) {
	d := start(t)
	for role := msg.RoleTrader; role <= msg.RoleBroker; role++ {
		visitor{t, d, role}.await("/v1/me", fmt.Sprintf(`"role":"%v"`, role))
		if !strings.Contains(d.Greeting(), d.url()+"/#secret="+d.secret(role)) {
			t.Errorf("the greeting has no link for %v", role)
		}
	}
	ops := visitor{t, d, msg.RoleOperator}
	ops.await("/v1/sessions", `"user":"MAKER1",[^}]*"channel":"binary"`)
	ops.await("/v1/screen/XBT", `"bids":\[\{.*"asks":\[\{.*"kind":"book"`)
	ops.await("/v1/screen/SWAP-5Y", `"kind":"work_up"`)

	ops.do(http.MethodDelete, "/v1/participants/users/MAKER1", "")
	ops.do(http.MethodPut, "/v1/accounts/MAKER2/kill", "")
	ops.do(http.MethodPost, "/v1/products/XBT/halt", `{"why":"a drill"}`)
	ops.await("/v1/accounts/MAKER3/orders?symbol=XBT", `"orders":\[\]`)
	ops.do(http.MethodPost, "/v1/products/XBT/resume", `{"why":"it is over"}`)
	ops.await("/v1/accounts/MAKER3/orders?symbol=XBT", `"id":"XBT-sell-8"`)
}

func TestAMemberAndAnAgentGetStatements(t *testing.T) {
	d := start(t)
	ops := visitor{t, d, msg.RoleOperator}
	ops.await("/v1/clearing/cycles", `"name":"demo-1"`)
	ops.await("/v1/notices", "simulated")
	for role, account := range map[msg.Role]string{msg.RoleClearing: "TAKER", msg.RoleAgent: "MINER"} {
		ops.await("/v1/trades?account="+account, `"trade"`)
		ops.do(http.MethodPost, "/v1/clearing/cycle", `{"name":"for-`+account+`"}`)
		visitor{t, d, role}.await("/v1/clearing/collateral", `"collateral":"\d{7}`)
		if got := (visitor{t, d, role}).do(http.MethodGet, "/v1/clearing/statements/latest", ""); !strings.Contains(got, `"origin"`) {
			t.Errorf("the %v has %s", role, got)
		}
	}
}

func TestTheFundTakesTheGuestsQuote(t *testing.T) {
	guest := visitor{t, start(t), msg.RoleTrader}
	asked := guest.await("/v1/rfqs", `"rfq":(\d+),[^}]*"firm":"FUND"`)[0]
	guest.do(http.MethodPost, "/v1/rfqs/"+asked+"/quotes", `{"account":"GUEST-1","price":"`+unfairQuote(guest, asked)+`"}`)
	target := guest.await("/v1/deal-news", `"news":"target"[^}]*"price":"([^"]+)"`)[0]
	guest.do(http.MethodPost, "/v1/rfqs/"+asked+"/quotes", `{"account":"GUEST-1","price":"`+target+`"}`)
	quote := guest.await("/v1/rfqs/"+asked, `"quote":(\d+),[^}]*"status":"accepted"`)[0]
	if answer := guest.do(http.MethodPost, "/v1/rfqs/"+asked+"/affirm", `{"quote":`+quote+`}`); !strings.Contains(answer, `"counterparty":"FUND"`) {
		t.Errorf("affirming gave %s", answer)
	}
}

// unfairQuote returns a price that is well against the fund, and inside the day's limits.
func unfairQuote(guest visitor, request string) string {
	leg := guest.await("/v1/rfqs/"+request, `"symbol":"(\w+)[^"]*","side":"(\w+)"`)
	return map[string]map[string]string{
		"buy":  {"XBT": "61000", "SWP": "61000", "OIL": "77", "SWAP": "4.5"},
		"sell": {"XBT": "59000", "SWP": "59000", "OIL": "68", "SWAP": "3"},
	}[leg[1]][leg[0]]
}

func TestTheGuestsOwnRequestIsQuotedAndAffirmed(t *testing.T) {
	guest := visitor{t, start(t), msg.RoleTrader}
	guest.await("/v1/accounts/GUEST-1", `"positions":\[\]`)
	opened := guest.do(http.MethodPost, "/v1/rfqs",
		`{"account":"GUEST-1","to":["MAKER1","MAKER2","MAKER3"],"legs":[{"symbol":"OIL-1","side":"buy","qty":"2"},{"symbol":"OIL-2","side":"sell","qty":"2"}]}`)
	request := "/v1/rfqs/" + regexp.MustCompile(`\d+`).FindString(opened)
	quote := guest.await(request, `"quote":(\d+),[^}]*"price":"-0\.`)[0]
	guest.do(http.MethodPost, request+"/accept", `{"quote":`+quote+`}`)
	guest.await("/v1/accounts/GUEST-1", `"symbol":"OIL-1","net":"2".*"symbol":"OIL-2","net":"-2"`)
}

func TestEveryContractIsQuotedToTheGuest(t *testing.T) {
	guest := visitor{t, start(t), msg.RoleTrader}
	var requests []string
	for _, listed := range regexp.MustCompile(`"symbol":"[^"]+"`).FindAllString(guest.do(http.MethodGet, "/v1/contracts", ""), -1) {
		opened := guest.do(http.MethodPost, "/v1/rfqs", `{"account":"GUEST-1","to":["MAKER1","TAKER","FUND"],"legs":[{`+listed+`,"side":"sell","qty":"1"}]}`)
		requests = append(requests, "/v1/rfqs/"+regexp.MustCompile(`\d+`).FindString(opened))
	}
	if len(requests) < len(tempers) {
		t.Fatalf("only %d contracts are listed", len(requests))
	}
	for _, request := range requests {
		guest.await(request, `("quote":.*){3}`)
	}
}
