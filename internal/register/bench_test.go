package register_test

import (
	"context"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/register"
	"github.com/outcry/outcry/journal"
)

// BenchmarkRebuild builds the register of 100,000 orders, of which about a tenth trade and the rest are
// cancelled. Its baseline is the follower alone.
func BenchmarkRebuild(b *testing.B) {
	data := b.TempDir()
	n := nodetest.StartIn(b, "register.enabled = false\n"+nodetest.Market, data)
	random := rand.New(rand.NewPCG(1, 2))
	for batch := range 1000 {
		var commands msg.Commands
		for id := batch * 100; id < (batch+1)*100; id++ {
			side := id % 2
			account := msg.AccountID(1 + 2*side)
			*commands.NewOrder(msg.Party{}) = msg.NewOrder{
				Account: account, Contract: 1, ClientID: msg.ClientIDOf(fmt.Sprint(id)), Side: msg.SideBuy + msg.Side(side), Qty: 1,
				Price: msg.Price(1000 + 80*side + random.IntN(100)),
			}
			*commands.CancelOrder(msg.Party{}) = msg.CancelOrder{Account: account, ClientID: msg.ClientIDOf(fmt.Sprint(id - 1000))}
		}
		check(b, n.Venue.Do(&commands))
	}
	last := n.Venue.Seq()
	check(b, n.Stop())
	j, err := journal.Open(data, journal.Options{}, nil)
	check(b, err)
	defer func() { check(b, j.Close()) }()
	rate := func(b *testing.B) { b.ReportMetric(float64(last)*float64(b.N)/b.Elapsed().Seconds(), "commands/s") }

	b.Run("follower", func(b *testing.B) {
		for b.Loop() {
			check(b, follower.Read(b.Context(), data, follower.Mark{}, follower.Each(func(*follower.Step) error { return nil })))
		}
		rate(b)
	})
	b.Run("register", func(b *testing.B) {
		file := filepath.Join(data, register.Folder, "register.db")
		for b.Loop() {
			check(b, os.RemoveAll(filepath.Dir(file)))
			r := register.New(data, follower.New(data, follower.NewLog(j), follower.Acknowledged), slog.Default())
			ctx, stop := context.WithCancel(b.Context())
			go func() {
				defer stop()
				if err := r.Read(ctx, last, func(*register.View) error { return nil }); err != nil {
					b.Error(err)
				}
			}()
			_ = r.Run(ctx) // a failure leaves Read to report it
			stop()
		}
		rate(b)
		info, err := os.Stat(file)
		check(b, err)
		b.ReportMetric(float64(info.Size())/float64(last), "bytes/command")
	})
}
