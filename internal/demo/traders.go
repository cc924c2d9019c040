package demo

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

const (
	openingTicks = 120_000
	quoteLevels  = 4
	turnEvery    = 10 * time.Millisecond
)

var simulation = msg.Party{Channel: msg.ChannelFlow}

// Trade runs the traders until ctx ends. The makers take turns to requote around a
// wandering fair price, and the taker now and then crosses the spread.
func Trade(ctx context.Context, venue *sequencer.Sequencer, names *directory.Directory) error {
	contract := names.Contracts.ByName(symbol).Contract
	fair := float64(openingTicks)
	clock := time.NewTicker(turnEvery)
	defer clock.Stop()
	var commands msg.Commands
	for turn := 0; ; turn++ {
		select {
		case <-ctx.Done():
			return nil
		case <-clock.C:
		}
		fair += rand.NormFloat64()*0.4 + (openingTicks-fair)/10_000
		commands.Reset()
		requote(&commands, names.Accounts.ByName(makers[turn%len(makers)]).Account, contract, msg.Price(fair))
		if rand.IntN(8) == 0 {
			*commands.NewOrder(simulation) = msg.NewOrder{
				Account: names.Accounts.ByName(taker).Account, Contract: contract, ClientID: msg.ClientIDOf(fmt.Sprint("take-", turn)),
				Side: msg.SideBuy + rand.N[msg.Side](2), OrderType: msg.OrderTypeMarket, Qty: 1 + rand.N[msg.Lots](15),
			}
		}
		if err := venue.Do(&commands); err != nil {
			return err
		}
	}
}

// requote pulls all of a maker's quotes before it sends new ones, so that they never meet.
func requote(b *msg.Commands, account msg.AccountID, contract msg.ContractID, fair msg.Price) {
	id := func(quote int) msg.ClientID { return msg.ClientIDOf(fmt.Sprint("quote-", quote)) }
	for quote := range 2 * quoteLevels {
		*b.CancelOrder(simulation) = msg.CancelOrder{Account: account, ClientID: id(quote)}
	}
	for quote := range 2 * quoteLevels {
		side, away := msg.SideSell, msg.Price(1+quote/2*2)+rand.N[msg.Price](2)
		if quote%2 == 0 {
			side, away = msg.SideBuy, -away
		}
		*b.NewOrder(simulation) = msg.NewOrder{
			Account: account, Contract: contract, ClientID: id(quote),
			Side: side, Price: fair + away, Qty: 5 + rand.N(10*msg.Lots(1+quote/2)),
		}
	}
}
