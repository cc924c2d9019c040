package demo

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/outcry/outcry/gateway/client"
)

// A trader is a simulated firm's binary session. Its plans and listeners run one at a time.
//
// Visitors may halt a product, kill an account or cut its credit, so a trader takes any refusal in its stride.
type trader struct {
	*client.Client
	account   client.AccountID
	fair      *fairPrices
	askable   []client.FirmID // the guest's, then the makers'
	plans     []plan
	listeners []func(client.Event)
	failure   error
}

type plan struct {
	at  time.Time
	run func()
}

func (t *trader) after(d time.Duration, run func()) {
	t.plans = append(t.plans, plan{time.Now().Add(d), run})
	slices.SortStableFunc(t.plans, func(x, y plan) int { return x.at.Compare(y.at) })
}

// every runs something now, and then at uneven intervals of about d.
func (t *trader) every(d time.Duration, run func()) {
	run()
	t.after(about(d), func() { t.every(d, run) })
}

// on adds a listener for one type of event, which it must not keep.
func on[E client.Event](t *trader, hear func(E)) {
	t.listeners = append(t.listeners, func(event client.Event) {
		if e, is := event.(E); is {
			hear(e)
		}
	})
}

// sent takes the results of a request.
func (t *trader) sent(r client.Request, err error) client.Request {
	if !errors.Is(err, client.ErrBusy) {
		t.failure = cmp.Or(t.failure, err)
	}
	return r
}

// contract returns the zero Contract for one that has been delisted.
func (t *trader) contract(id client.ContractID) client.Contract {
	for _, c := range t.Contracts() {
		if c.ID == id {
			return c
		}
	}
	return client.Contract{}
}

// live returns the contracts that have not expired, of which each product always has one but for a moment.
func (t *trader) live() []client.Contract {
	return slices.DeleteFunc(slices.Clone(t.Contracts()), func(c client.Contract) bool { return !c.Expires.IsZero() && c.Expires.Before(time.Now()) })
}

// run returns nil once ctx has ended, or the operator has shut the firm out.
func (t *trader) run(ctx context.Context) error {
	for t.failure == nil && ctx.Err() == nil {
		due := time.Now().Add(time.Minute)
		if len(t.plans) > 0 {
			due = t.plans[0].at
		}
		waiting, stop := context.WithDeadline(ctx, due)
		event, err := t.Next(waiting)
		stop()
		switch {
		case err == nil:
			for _, hear := range t.listeners {
				hear(event)
			}
		case !errors.Is(err, waiting.Err()):
			t.failure = err
		}
		for len(t.plans) > 0 && !t.plans[0].at.After(time.Now()) {
			next := t.plans[0]
			t.plans = t.plans[1:]
			next.run()
		}
	}
	if errors.Is(t.failure, client.ErrRefused) {
		return nil
	}
	return t.failure
}

func (t *trader) play(ctx context.Context, f simulated, login client.Config) (err error) {
	if t.Client, err = client.Dial(ctx, login); err != nil {
		return err
	}
	defer t.Close()
	account, err := t.Account(f.name)
	if err != nil {
		return err
	}
	t.account = account.ID
	answerRequests(t)
	f.play(t)
	return t.run(ctx)
}
