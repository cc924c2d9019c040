package auction_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/venue/auction"
)

func TestThePriceIsTheBestOfEveryTick(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		orders := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) auction.Interest {
			return auction.Interest{
				Side:  book.Side(rapid.IntRange(0, 1).Draw(t, "side")),
				Price: book.Price(rapid.IntRange(-10, 10).Draw(t, "price")), Qty: book.Lots(rapid.IntRange(1, 3).Draw(t, "qty")),
			}
		}), 0, 12).Draw(t, "orders")
		reference, has := book.Price(rapid.IntRange(-12, 12).Draw(t, "reference")), rapid.Bool().Draw(t, "has")
		var want book.Price
		var best int64
		for p := book.Price(-10); p <= 10; p++ {
			var at [2]book.Lots
			for _, o := range orders {
				if o.Side == book.Buy && o.Price >= p || o.Side == book.Sell && o.Price <= p {
					at[o.Side] += o.Qty
				}
			}
			traded := int64(min(at[0], at[1]))
			score := traded*1e6 - (int64(max(at[0], at[1]))-traded)*1e3
			if has {
				score -= int64(max(p-reference, reference-p))
			}
			if traded > 0 && score > best {
				want, best = p, score
			}
		}
		if got, trades := auction.Price(orders, reference, has); trades != (best > 0) || trades && got != want {
			t.Fatalf("got %d, %v; want %d, %v", got, trades, want, best > 0)
		}
	})
}

func TestTheWidestPricesAndSizesDoNotOverflow(t *testing.T) {
	orders := []auction.Interest{{Side: book.Buy, Price: 0, Qty: 1}}
	for range 3 {
		orders = append(orders, auction.Interest{Side: book.Buy, Price: math.MaxInt64, Qty: math.MaxInt64}, auction.Interest{Side: book.Sell, Price: math.MinInt64, Qty: math.MaxInt64})
	}
	if got, trades := auction.Price(orders, math.MinInt64, true); got != 1 || !trades {
		t.Errorf("got %d, %v; want 1, the lowest price that leaves nothing over", got, trades)
	}
}
