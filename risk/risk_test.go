package risk_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/risk"
)

var dec = decimal.RequireFromString

func bigOf(a risk.Amount) *big.Int {
	n := new(big.Int).SetUint64(a.High)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(a.Low))
}

func sum(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }
func text(n *big.Int) string     { return decimal.NewFromBigInt(n, -18).String() }

// word favours the values at which carries happen.
func word(r *rand.Rand) uint64 {
	if r.IntN(3) == 0 {
		return []uint64{0, 1, math.MaxInt64, 1 << 63, math.MaxUint64}[r.IntN(5)]
	}
	return r.Uint64() >> r.IntN(64)
}

func amount(r *rand.Rand) risk.Amount {
	return risk.Amount{Low: word(r), High: word(r) * r.Uint64N(2)}
}

func TestAmountsRoundUpAndRefuseWhatDoesNotFit(t *testing.T) {
	for in, want := range map[string]string{
		"0": "0", "1000.50": "1000.5", "1e-18": "0.000000000000000001", "1e-30": "0.000000000000000001", "-1": "",
		"340282366920938463463.374607431768211455":  "340282366920938463463.374607431768211455",
		"340282366920938463463.3746074317682114551": "",
	} {
		if a, ok := risk.AmountOf(dec(in)); ok != (want != "") || ok && a.String() != want {
			t.Errorf("AmountOf(%s) = %v, %v; want %q", in, a, ok, want)
		}
	}
}

func TestAmountsPrintParseAndCompareLikeBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		a, b := amount(r), amount(r)
		if back, _ := risk.AmountOf(dec(a.String())); back != a || a.String() != text(bigOf(a)) || a.Less(b) != (bigOf(a).Cmp(bigOf(b)) < 0) {
			t.Fatalf("%#v prints as %v, and Less(%#v) is %v", a, a, b, a.Less(b))
		}
	}
}

func TestValueAndChargeAreExactOrReportOverflow(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	factor := func() decimal.Decimal { return decimal.New(1+r.Int64N(500), r.Int32N(5)-4) }
	outcomes := map[bool]int{}
	for range 10_000 {
		tick, lot, size, margin, notional := factor(), factor(), factor(), factor(), r.IntN(4) == 0
		terms, ok := risk.NewTerms(tick, lot, size, margin, notional)
		if !ok {
			t.Fatalf("terms %v %v %v %v were refused", tick, lot, size, margin)
		}
		price, qty := book.Price(word(r)), book.Lots(max(1, word(r)>>1))
		value := decimal.NewFromInt(int64(qty)).Mul(lot).Mul(size)
		if !notional {
			value = value.Mul(decimal.NewFromInt(int64(price)).Abs()).Mul(tick)
		}
		check := func(of func(book.Price, book.Lots) (risk.Amount, bool), exact decimal.Decimal) {
			got, fits := of(price, qty)
			want := exact.Shift(18).BigInt()
			if outcomes[fits]++; fits != (want.BitLen() <= 128) || fits && bigOf(got).Cmp(want) != 0 {
				t.Fatalf("%d@%d gives %v, %v; want %v", qty, price, got, fits, exact)
			}
		}
		check(terms.Value, value)
		check(terms.Charge, value.Mul(margin))
	}
	if outcomes[true] < 1000 || outcomes[false] < 1000 {
		t.Errorf("too few fit or overflow: %v", outcomes)
	}
}

func TestALotWorthTooMuchToCountIsRefused(t *testing.T) {
	for _, c := range [][2]string{{"1e21", "0.1"}, {"1e20", "4"}} {
		if _, ok := risk.NewTerms(dec("1"), dec("1"), dec(c[0]), dec(c[1]), false); ok {
			t.Errorf("size %s at margin %s was accepted", c[0], c[1])
		}
	}
}

func TestTheDearerPriceIsFurtherFromZero(t *testing.T) {
	for _, c := range [][2]book.Price{{1, 2}, {1, -2}, {-1, 2}, {0, -1}, {math.MaxInt64, math.MinInt64}} {
		if risk.Dearer(c[0], c[1]) != c[1] || risk.Dearer(c[1], c[0]) != c[1] {
			t.Errorf("%d is not dearer than %d", c[1], c[0])
		}
	}
}

func TestCreditKeepsCountPast128Bits(t *testing.T) {
	largest, wide := bigOf(risk.Amount{Low: math.MaxUint64, High: math.MaxUint64}), 0
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 3))
		var c risk.Credit
		var holds []risk.Amount
		var limit *big.Int // nil while withheld
		held, used := new(big.Int), new(big.Int)
		for range 40 {
			switch a := amount(r); r.IntN(9) {
			case 0:
				c.SetLimit(a)
				limit = bigOf(a)
			case 1:
				c.SetUnlimited()
				limit = new(big.Int).Lsh(largest, 64)
			case 2:
				c.Withhold()
				limit = nil
			case 3:
				c.NewDay()
				used.SetInt64(0)
			case 4, 5:
				c.Use(a)
				used.Add(used, bigOf(a))
			case 6, 7:
				c.Hold(a)
				holds, held = append(holds, a), sum(held, bigOf(a))
			case 8:
				if len(holds) > 0 {
					c.Release(holds[0])
					held.Sub(held, bigOf(holds[0]))
					holds = holds[1:]
				}
			}
			covered := func(n *big.Int) bool { return limit != nil && n.Cmp(limit) <= 0 }
			if h, u := c.Figures(); h != text(held) || u != text(used) || c.Fits() != covered(sum(held, used)) || c.Granted() != (limit != nil) {
				t.Fatalf("seed %d: held %s, used %s, fits %v; want %s and %s under %v", seed, h, u, c.Fits(), text(held), text(used), limit)
			}
			from, to := risk.Amount{}, amount(r)
			if len(holds) > 0 && r.IntN(2) == 0 {
				from = holds[0]
			}
			after := sum(sum(held, used), new(big.Int).Sub(bigOf(to), bigOf(from)))
			want := covered(after) || limit != nil && from != risk.Amount{} && bigOf(to).Cmp(bigOf(from)) <= 0
			if after.Cmp(largest) > 0 {
				after = largest
				wide++
			}
			if inUse, ok := c.Allows(from, to); ok != want || bigOf(inUse).Cmp(after) != 0 {
				t.Fatalf("seed %d: Allows(%v, %v) = %v, %v; want %s, %v", seed, from, to, inUse, ok, text(after), want)
			}
		}
	}
	if wide < 100 {
		t.Errorf("only %d totals passed 128 bits", wide)
	}
}

func TestAPositionThatKeepsWithinItsRoomNeverOverflows(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	var p risk.Position
	net := new(big.Int)
	for range 10_000 {
		side := book.Side(r.IntN(2))
		room := p.Room(side)
		if room < 0 {
			t.Fatalf("%+v has room for %d", p, room)
		}
		p.Open[side] += min(room, book.Lots(word(r)>>1))
		qty := min(p.Open[side], book.Lots(word(r)>>1))
		open := p.Open[side] - qty
		p.Fill(side, qty)
		if side == book.Sell {
			qty = -qty
		}
		if net.Add(net, big.NewInt(int64(qty))); net.Cmp(big.NewInt(int64(p.Net))) != 0 || p.Open[side] != open {
			t.Fatalf("%+v, want a net of %v and %d open", p, net, open)
		}
	}
}

func TestAChargeBelowThatAtAValueMeansALowerValue(t *testing.T) {
	amount := func(text string) risk.Amount { a, _ := risk.AmountOf(decimal.RequireFromString(text)); return a }
	one := decimal.NewFromInt(1)
	for margin, want := range map[string]string{"0.1": "9.9", "0": "0", "1e20": "0"} {
		terms, _ := risk.NewTerms(decimal.NewFromInt(3), one, one, decimal.RequireFromString(margin), false)
		if got := terms.ChargeAtValue(amount("100")); got != amount(want) {
			t.Errorf("at a margin of %s, got %v, want %s", margin, got, want)
		}
	}
}
