package client_test

import (
	"context"
	"fmt"
	"log"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

// Two orders of one firm's accounts meet, and what is left is cancelled.
func Example() {
	address, stop := exampleVenue() // the venue's binary listener
	defer stop()

	ctx := context.Background()
	c, err := client.Dial(ctx, client.Config{Addresses: []string{address}, Login: "ann", Password: "sesame"})
	if err != nil {
		log.Panic(err)
	}
	defer c.Close()

	oil := must(c.Contract("OIL-JAN"))
	buyer, seller := must(c.Account("A1")), must(c.Account("A2"))
	price := must(oil.ParsePrice("71.25"))

	// Requests do not wait for one another.
	must(c.Place(client.Order{Account: buyer.ID, Contract: oil.ID, ID: "bid", Side: book.Buy, Price: price, Qty: 5}))
	must(c.Place(client.Order{Account: seller.ID, Contract: oil.ID, ID: "ask", Side: book.Sell, Price: price, Qty: 2}))
	last := must(c.Cancel(buyer.ID, "bid"))

	for {
		event := must(c.Next(ctx))
		switch e := event.(type) {
		case *client.Accepted:
			fmt.Println("accepted", e.ID)
		case *client.Filled:
			fmt.Println("filled", e.ID, oil.FormatQty(e.Qty), "at", oil.FormatPrice(e.Price))
		case *client.Cancelled:
			fmt.Println("cancelled", e.ID, oil.FormatQty(e.Qty), e.Cause)
		case *client.Refused:
			fmt.Println("refused", e.ID, e.Reason.Meaning())
		case *client.Disconnected:
			fmt.Println("reconnecting after", e.Err)
		}
		if event.Answers() == last {
			break
		}
	}
	// Output:
	// accepted bid
	// accepted ask
	// filled ask 2 at 71.25
	// filled bid 2 at 71.25
	// cancelled bid 3 requested
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return v
}
