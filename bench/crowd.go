package bench

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	consoles = 20
	// tradeEvery paces the FIX trader and the HTTP trader, each of which sends two orders a trade.
	tradeEvery = 2 * time.Millisecond
	// crowdSymbol is the crowd's own contract, so that the workload's trades stay as they are.
	crowdSymbol = "CROWD"
)

// consolePolls are what a trader's market view asks for, and how often.
var consolePolls = map[time.Duration][]string{
	250 * time.Millisecond: {"/v1/screen/C0"},
	time.Second: {
		"/v1/me", "/v1/contracts", "/v1/bars/C0", "/v1/accounts/HTTP-buy", "/v1/accounts/HTTP-buy/orders?limit=200",
		"/v1/trades?account=HTTP-buy&sort=newest&limit=30",
	},
	2 * time.Second: {"/v1/notices", "/v1/rfqs"},
}

// streams are held open by the consoles' users, one each.
var streams = []string{"/v1/stream/book/C0", "/v1/stream/fills"}

// crowdWork counts what was done beside the measured flow.
type crowdWork struct {
	FIXOrders    int64 `json:"fix_orders"`
	HTTPOrders   int64 `json:"http_orders"`
	Consoles     int   `json:"consoles"`
	Queries      int64 `json:"queries"`
	StreamEvents int64 `json:"stream_events"`
	Reports      int64 `json:"reports"`
}

// A crowd keeps a venue's other gateways at work.
type crowd struct {
	outcry string
	secret string // each user's is this and its name

	fixOrders, httpOrders, queries, events, reports atomic.Int64
}

func newCrowd(outcry string) *crowd { return &crowd{outcry: outcry, secret: rand.Text()} }

func (c *crowd) work() crowdWork {
	return crowdWork{c.fixOrders.Load(), c.httpOrders.Load(), consoles, c.queries.Load(), c.events.Load(), c.reports.Load()}
}

// join adds the crowd to a venue file.
func (c *crowd) join(f venueFile) venueFile {
	f.text = strings.Replace(f.text, "[listen]\n", "[listen]\nfix = \":0\"\n", 1)
	f.text += fmt.Sprintf("[[products]]\nsymbol = %q\ntick = \"1\"\n[[firms]]\nname = \"CROWD\"\n", crowdSymbol)
	for _, name := range []string{"FIX-buy", "FIX-sell", "HTTP-buy", "HTTP-sell"} {
		f.text += fmt.Sprintf("[[accounts]]\nname = %q\nfirm = \"CROWD\"\ncredit_limit = \"1e15\"\n", name)
	}
	users := []string{"fix", "http"}
	for i := range consoles {
		users = append(users, fmt.Sprint("console", i))
	}
	for _, name := range users {
		f.text += fmt.Sprintf("[[users]]\nname = %q\nrole = \"trader\"\nfirm = \"CROWD\"\nsecret = %q\n", name, c.secret+name)
	}
	return f
}

// during has the crowd at work on a server, from before measure is called until it returns.
func (c *crowd) during(ctx context.Context, s *server, measure func() error) error {
	working, stop := context.WithCancel(ctx)
	var members sync.WaitGroup
	defer func() { stop(); members.Wait() }()
	var failure atomic.Pointer[error]
	// A step under way is left to finish, so that no trade is half made.
	repeat := func(every time.Duration, step func() error) {
		members.Go(func() {
			for clock := time.Tick(every); working.Err() == nil; {
				if err := step(); err != nil {
					failure.CompareAndSwap(nil, &err)
					return
				}
				select {
				case <-clock:
				case <-working.Done():
				}
			}
		})
	}
	for i := range consoles {
		secret := fmt.Sprint(c.secret, "console", i)
		stream, err := s.call(working, secret, http.MethodGet, streams[i%len(streams)], "")
		if err != nil {
			return err
		}
		members.Go(func() { c.watch(stream) })
		for every, paths := range consolePolls {
			asked := i
			repeat(every/time.Duration(len(paths)), func() error {
				asked++
				_, err := s.ask(ctx, secret, http.MethodGet, paths[asked%len(paths)], "")
				c.queries.Add(1)
				return err
			})
		}
	}
	trader, err := dialFIX(s.fix, "fix", c.secret+"fix")
	if err != nil {
		return err
	}
	defer trader.close()
	repeat(tradeEvery, func() error { return trader.trade(c.fixOrders.Add(2)) })
	repeat(tradeEvery, func() error { return c.tradeOverHTTP(ctx, s) })
	repeat(time.Second, func() error { return c.report(ctx, s) })
	err = measure()
	stop()
	members.Wait()
	if failed := failure.Load(); failed != nil {
		return cmp.Or(err, *failed)
	}
	return err
}

// report writes the whole audit trail from the journal that is in use.
func (c *crowd) report(ctx context.Context, s *server) error {
	var said strings.Builder
	audit := exec.CommandContext(ctx, c.outcry, "report", "audit", "--data", s.data)
	audit.Stderr = &said
	if err := audit.Run(); err != nil {
		return fmt.Errorf("outcry report: %w: %s", err, said.String())
	}
	c.reports.Add(1)
	return nil
}

func (c *crowd) watch(stream io.ReadCloser) {
	defer func() { _ = stream.Close() }()
	for lines := bufio.NewScanner(stream); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "event:") {
			c.events.Add(1)
		}
	}
}

// tradeOverHTTP sells and then buys. Every order of the crowd has one price, so the buy always finds an offer.
func (c *crowd) tradeOverHTTP(ctx context.Context, s *server) (err error) {
	var answer string
	for _, side := range []string{"sell", "buy"} {
		order := fmt.Sprintf(`{"id":"%d","account":"HTTP-%s","symbol":%q,"side":%[2]q,"price":"100","qty":"1"}`, c.httpOrders.Add(1), side, crowdSymbol)
		if answer, err = s.ask(ctx, c.secret+"http", http.MethodPost, "/v1/orders", order); err != nil {
			return err
		}
	}
	if !strings.Contains(answer, `"filled":"1"`) {
		return fmt.Errorf("a buy over HTTP was not filled: %s", answer)
	}
	return nil
}

// loopback uses no proxy, and keeps a connection for each member of the crowd.
var loopback = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 4 * consoles, ResponseHeaderTimeout: time.Minute}}

// call returns the body of an answer that is OK.
func (s *server) call(ctx context.Context, secret, method, path, body string) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, "http://"+s.http+path, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+secret)
	answer, err := loopback.Do(request)
	if err != nil {
		return nil, err
	}
	if answer.StatusCode != http.StatusOK {
		text, _ := io.ReadAll(answer.Body)
		_ = answer.Body.Close()
		return nil, fmt.Errorf("%s %s: %s: %s", method, path, answer.Status, text)
	}
	return answer.Body, nil
}

func (s *server) ask(ctx context.Context, secret, method, path, body string) (string, error) {
	answer, err := s.call(ctx, secret, method, path, body)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(answer)
	return string(text), cmp.Or(err, answer.Close())
}
