package demo

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"sync"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node"
)

// A Demo is an always-open venue on free ports of the loopback address.
type Demo struct {
	node    *node.Node
	file    *config.File
	secrets secrets
}

// Open makes a demo in an empty data directory. Run must follow.
func Open(data string, log *slog.Logger) (_ *Demo, err error) {
	d := new(Demo)
	if d.file, d.secrets, err = venueFile(); err != nil {
		return nil, err
	}
	if d.node, err = node.Open(d.file, data, log); err != nil {
		return nil, err
	}
	return d, nil
}

// url returns the address of the console and the HTTP API.
func (d *Demo) url() string { return "http://" + d.node.Addresses.HTTP }

// secret returns that of the visitor with a role.
func (d *Demo) secret(role msg.Role) string { return d.secrets.byRole[role] }

// Greeting says how to sign in.
func (d *Demo) Greeting() string {
	var b strings.Builder
	fmt.Fprintf(&b, "The console is at %s/\nOpen a link to sign in. Each tab can be another user.\n\n", d.url())
	for _, v := range visitors {
		fmt.Fprintf(&b, "  %-13v %s/#secret=%s\n", v.role, d.url(), d.secret(v.role))
	}
	fmt.Fprintf(&b, "\nOr from a shell:\n\n  export OUTCRY_URL=%s\n  export OUTCRY_SECRET=%s\n  outcry ctl book %s\n\n", d.url(), d.secret(msg.RoleTrader), mainSymbol)
	b.WriteString("Ctrl-C stops the demo and deletes its data.\n")
	return b.String()
}

// Run serves and trades until ctx ends or something fails. pulse is a terminal, or io.Discard.
func (d *Demo) Run(ctx context.Context, pulse io.Writer) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var customers sync.WaitGroup
	customers.Go(func() { d.operate(ctx, pulse) })
	failures := make([]error, len(firms))
	fair, askable := newFairPrices(d.file), d.askable()
	for i, f := range firms {
		customers.Go(func() {
			login := client.Config{Addresses: []string{d.node.Addresses.Binary}, Login: f.name, Password: d.secrets.password}
			login.From.Next = 1 // a request for quote may have come before the log-in
			if err := (&trader{fair: fair, askable: askable}).play(ctx, f, login); err != nil && ctx.Err() == nil {
				failures[i] = fmt.Errorf("the simulated firm %s: %w", f.name, err)
				stop()
			}
		})
	}
	// The venue outlasts its customers, so that they can log out.
	serving, halt := context.WithCancel(context.Background())
	go func() {
		customers.Wait()
		halt()
	}()
	err := d.node.Run(serving)
	stop()
	<-serving.Done()
	return cmp.Or(err, cmp.Or(failures...))
}

func (d *Demo) askable() []client.FirmID {
	known := &d.node.Venue.Directory.Firms
	ids := []client.FirmID{known.ByName(guestFirm).Firm}
	for _, f := range firms[:makers] {
		ids = append(ids, known.ByName(f.name).Firm)
	}
	return ids
}
