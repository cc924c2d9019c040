package main_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/node/nodetest"
)

// A load trades the model's market on a cluster, over HTTP and binary, and records all that it is told.
type load struct {
	*cluster
	began   time.Time
	rush    atomic.Bool // otherwise it leaves the machine time for other tests
	ending  atomic.Bool
	workers sync.WaitGroup
	desks   []*desk

	mu    sync.Mutex
	calls []*call // answered, in that order
}

// A call is one action, however often it was sent.
type call struct {
	action
	outcome
	id             string // an order's
	gateway        string
	sent, answered time.Duration
}

// A desk is a binary session that keeps to one side.
type desk struct {
	*client.Client
	side   action
	orders map[string]*call
	fills  map[int]string // order ids by trade
}

// dial waits for a leader to take a log-in. Only a node's own answer ends a silence.
func (c *cluster) dial(user string, from client.Position) (session *client.Client) {
	c.t.Helper()
	c.await(user+" to log in", func() bool {
		session, _ = client.Dial(c.ctx, client.Config{Addresses: c.addresses("binary"), Login: user, Password: nodetest.Password, From: from, Timeout: time.Hour})
		return session != nil
	})
	c.t.Cleanup(session.Close)
	return session
}

// place enters an order at a price in ticks, for a user's only account.
func place(session *client.Client, id string, side book.Side, price book.Price) (client.Request, error) {
	return session.Place(client.Order{Account: session.Accounts()[0].ID, Contract: session.Contracts()[0].ID, ID: id, Side: side, Price: price, Qty: 1})
}

func startLoad(c *cluster) *load {
	l := &load{cluster: c, began: time.Now()}
	for user, side := range map[string]action{"buyer": buy, "seller": sell} {
		l.desks = append(l.desks, &desk{c.dial(user, client.Position{}), side, map[string]*call{}, map[int]string{}})
	}
	c.t.Cleanup(l.stop)
	for _, d := range l.desks {
		l.repeat(func(n int) error { return l.trade(d, fmt.Sprint(d.side, n)) })
	}
	for worker, actions := range [][]action{{buy, sell}, {buy, sell}, {buy, sell}, {readBook, readAccount}} {
		random := rand.New(rand.NewPCG(1, uint64(worker)))
		l.repeat(func(n int) error {
			return l.complete(l.begin(actions[random.IntN(len(actions))], fmt.Sprint("h", worker, "-", n), "HTTP"))
		})
	}
	return l
}

func (l *load) repeat(step func(n int) error) {
	l.workers.Go(func() {
		pace := time.NewTicker(15 * time.Millisecond)
		defer pace.Stop()
		for n := 1; !l.ending.Load(); n++ {
			if err := step(n); err != nil {
				if l.t.Context().Err() == nil {
					l.t.Error(err)
				}
				return
			}
			if !l.rush.Load() {
				<-pace.C
			}
		}
	})
}

// stop returns once every call has been answered.
func (l *load) stop() {
	l.ending.Store(true)
	l.workers.Wait()
}

func (l *load) now() time.Duration { return time.Since(l.began) }

func (l *load) begin(a action, id, gateway string) *call {
	return &call{action: a, id: id, gateway: gateway, sent: l.now()}
}

func (l *load) record(c *call) {
	l.mu.Lock()
	defer l.mu.Unlock()
	c.answered = l.now()
	l.calls = append(l.calls, c)
}

func (c *call) isOrder() bool { return c.action == buy || c.action == sell }

func (c *call) request() request {
	if c.isOrder() {
		return keyed(c.id, string(c.action), "100", 1)
	}
	return request{user: "alpha", route: map[action]string{readBook: getBook, readAccount: "GET /v1/accounts/A1"}[c.action]}
}

// complete sends a call over HTTP until it is answered.
func (l *load) complete(c *call) error {
	var status int
	var answer string
	l.poll(func() bool { status, answer = l.offer(c.request()); return status != 0 })
	return l.take(c, status, answer)
}

func (l *load) take(c *call, status int, text string) error {
	type level struct {
		Qty int `json:",string"`
	}
	var answer struct {
		Fills      []struct{ Trade int }
		Bids, Asks []level
		Positions  []struct {
			Net     int `json:",string"`
			OpenBuy int `json:"open_buy,string"`
		}
	}
	if err := json.Unmarshal([]byte(text), &answer); err != nil || status != http.StatusOK {
		return fmt.Errorf("%s %s: status %d, %s", c.action, c.id, status, text)
	}
	for _, fill := range answer.Fills {
		c.trade = fill.Trade
	}
	for _, l := range answer.Bids {
		c.bids += l.Qty
	}
	for _, l := range answer.Asks {
		c.asks += l.Qty
	}
	for _, p := range answer.Positions {
		c.position, c.bids = p.Net, p.OpenBuy
	}
	l.record(c)
	return nil
}

// trade places an order and waits for its acceptance. Any trade on entry is noted when its event comes.
func (l *load) trade(d *desk, id string) error {
	c := l.begin(d.side, id, "binary")
	request, err := place(d.Client, id, map[action]book.Side{buy: book.Buy, sell: book.Sell}[d.side], 200)
	if err == nil {
		d.orders[id] = c
		err = d.readThrough(l.ctx, request)
	}
	if err == nil {
		l.record(c)
	}
	return err
}

// readThrough takes events as far as a request's answer, and fails at any that comes twice.
func (d *desk) readThrough(ctx context.Context, request client.Request) error {
	for {
		event, err := d.Next(ctx)
		if err != nil {
			return err
		}
		switch e := event.(type) {
		case *client.Connected, *client.Disconnected:
			continue
		case *client.Accepted, *client.Done:
			if e.Answers() == request {
				return nil
			}
		case *client.Filled:
			if c := d.orders[e.ID.String()]; c != nil && d.fills[int(e.Trade)] == "" {
				if d.fills[int(e.Trade)] = c.id; e.Aggressed {
					c.trade = int(e.Trade)
				}
				continue
			}
		}
		return fmt.Errorf("while request %d was unanswered, the %s desk got %T %+[3]v", request, d.side, event)
	}
}

// finish stops the load, and has each desk read all its fills.
func (l *load) finish() {
	l.t.Helper()
	l.stop()
	for _, d := range l.desks {
		// A desk never has an order on the other side, so this changes nothing.
		other := map[action]book.Side{buy: book.Sell, sell: book.Buy}[d.side]
		request, err := d.CancelAll(client.Filter{Side: &other})
		check(l.t, err)
		check(l.t, d.readThrough(l.ctx, request))
	}
}

// awaitOrders waits until each gateway has answered so many orders that were sent from now on.
func (l *load) awaitOrders(count int) {
	l.t.Helper()
	from := l.now()
	l.await("orders to be acknowledged", func() bool {
		if l.t.Failed() {
			l.t.FailNow()
		}
		l.mu.Lock()
		defer l.mu.Unlock()
		answered := map[string]int{}
		for i := len(l.calls) - 1; i >= 0 && l.calls[i].answered > from; i-- {
			if c := l.calls[i]; c.isOrder() && c.sent > from {
				answered[c.gateway]++
			}
		}
		return min(answered["HTTP"], answered["binary"]) >= count
	})
}

// outage returns the time from a fault to a gateway's answer to the first order sent after it.
func (l *load) outage(fault time.Duration, gateway string) time.Duration {
	for _, c := range l.calls {
		if c.isOrder() && c.gateway == gateway && c.sent > fault {
			return (c.answered - fault).Round(time.Millisecond)
		}
	}
	return 0
}

func (l *load) operations() (all []porcupine.Operation) {
	for _, c := range l.calls {
		all = append(all, porcupine.Operation{Input: c.action, Output: c.outcome, Call: int64(c.sent), Return: int64(c.answered)})
	}
	return all
}
