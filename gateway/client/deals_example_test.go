package client_test

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

// One firm asks another for a price, and takes it.
func ExampleClient_OpenDeal() {
	address, stop := exampleVenue() // the venue's binary listener
	defer stop()

	ctx := context.Background()
	dealer := must(client.Dial(ctx, client.Config{Addresses: []string{address}, Login: "bob", Password: "sesame"}))
	defer dealer.Close()
	go makeMarkets(ctx, dealer, must(dealer.Account("B1")).ID)

	c := must(client.Dial(ctx, client.Config{Addresses: []string{address}, Login: "ann", Password: "sesame"}))
	defer c.Close()
	oil := must(c.Contract("OIL-JAN"))
	must(c.OpenDeal(client.Deal{
		Form: client.CoreRequest, Account: must(c.Account("A1")).ID,
		Legs: []client.Leg{{Contract: oil.ID, Side: book.Buy, Qty: 500}}, To: []client.FirmID{must(c.Firm("Beta")).ID},
	}))
	for {
		switch e := must(c.Next(ctx)).(type) {
		case *client.DealNews:
			if fmt.Println(e.News, e.Price); e.News == client.QuoteGiven {
				must(c.StepDeal(client.Step{Deal: e.Deal, Action: client.AcceptQuote, Quote: e.Quote}))
			}
		case *client.Booked:
			fmt.Println("bought", oil.FormatQty(e.Qty), "at", oil.FormatPrice(*e.Price))
			return
		case *client.Refused:
			fmt.Println(c.Explain(e))
			return
		}
	}
	// Output:
	// quoted 71.25
	// accepted 71.25
	// bought 500 at 71.25
}

// makeMarkets quotes whatever it is asked, and stands by its price.
func makeMarkets(ctx context.Context, c *client.Client, account client.AccountID) {
	for event, err := c.Next(ctx); err == nil; event, err = c.Next(ctx) {
		switch e := event.(type) {
		case *client.DealOpened:
			must(c.StepDeal(client.Step{Deal: e.Deal, Action: client.GiveQuote, Account: account, Price: decimal.RequireFromString("71.25")}))
		case *client.DealNews:
			if e.News == client.QuoteAccepted {
				must(c.StepDeal(client.Step{Deal: e.Deal, Action: client.Affirm, Quote: e.Quote}))
			}
		}
	}
}
