package mirror

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

const buy, sell = msg.SideBuy, msg.SideSell

func encode[T any](add func(*msg.Events, msg.Party) *T, block T) msg.Message {
	out := msg.Events{Space: make([]byte, 256)}
	*add(&out, msg.Party{}) = block
	return slices.Collect(msg.EventRun(out.Space[:out.Used]).All())[0].Message()
}

func listed(id msg.ContractID, symbol string, tick int64) msg.Message {
	return encode((*msg.Events).ContractListed, msg.ContractListed{Contract: id, Symbol: msg.NameOf(symbol), Tick: msg.Decimal{Mantissa: tick}, Lot: msg.Decimal{Mantissa: 1}})
}

func shown(ref msg.OrderID, side msg.Side, qty msg.Lots, price msg.Price) msg.Message {
	return encode((*msg.Events).OrderShown, msg.OrderShown{Contract: 1, Ref: ref, Side: side, Qty: qty, Price: price})
}

func resized(ref msg.OrderID, side msg.Side, from, to msg.Lots, price msg.Price) msg.Message {
	return encode((*msg.Events).OrderResized, msg.OrderResized{Contract: 1, Ref: ref, Side: side, OldQty: from, Qty: to, Price: price})
}

func traded(ref msg.OrderID, aggressor msg.Side, qty msg.Lots, price msg.Price) msg.Message {
	return encode((*msg.Events).Traded, msg.Traded{Contract: 1, Ref: ref, Aggressor: aggressor, Qty: qty, Price: price})
}

func unseen(kind msg.TradeKind, price msg.Price) msg.Message {
	return encode((*msg.Events).Traded, msg.Traded{Contract: 1, TradeKind: kind, Qty: 1, Price: price})
}

func priced(p msg.ContractPrices) msg.Message { return encode((*msg.Events).ContractPrices, p) }

func rated(product msg.ProductID, value int64) msg.Message {
	return encode((*msg.Events).ReferenceRate, msg.ReferenceRate{Product: product, Value: msg.Decimal{Mantissa: value}})
}

func indicated(deal msg.DealID, contract msg.ContractID, qty msg.Lots) msg.Message {
	return encode((*msg.Events).Indicated, msg.Indicated{Deal: deal, Contract: contract, Side: buy, Qty: qty})
}

var story = []msg.Message{
	listed(1, "XBT", 1), encode((*msg.Events).TradingState, msg.TradingState{Contract: 1, State: msg.StateOpen}),
	shown(1, buy, 5, -2), shown(2, buy, 6, -1), shown(3, buy, 7, -1), shown(4, buy, 8, -1), shown(5, sell, 1, 9), shown(6, sell, 2, 3),
	resized(3, buy, 7, 0, -1), shown(3, buy, 7, -1), resized(2, buy, 6, 9, -1), traded(2, sell, 4, -1), shown(7, sell, 1, 2), traded(7, buy, 1, 2),
	rated(2, 7), rated(1, 8), rated(2, 9), priced(msg.ContractPrices{Contract: 1, HighLimit: 50}), unseen(msg.TradeKindAuction, -1),
	indicated(3, 1, 5), indicated(2, 1, 6), indicated(1, 1, 7), indicated(2, 1, 0),
}

func told(t *testing.T, messages ...msg.Message) *Market {
	t.Helper()
	m := New()
	for _, message := range messages {
		if err := m.Apply(message); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

func snapshot(m *Market) (all []msg.Message) {
	for message := range m.Messages() {
		all = append(all, slices.Clone(message))
	}
	return all
}

func TestOrdersStandByPriceThenArrival(t *testing.T) {
	m := told(t, story...)
	want := []msg.Message{
		story[0], story[1], priced(msg.ContractPrices{Contract: 1, HighLimit: 50, Reference: -1, Known: msg.KnownReference}), rated(1, 8), rated(2, 9),
		indicated(1, 1, 7), indicated(3, 1, 5),
		shown(2, buy, 5, -1), shown(4, buy, 8, -1), shown(3, buy, 7, -1), shown(1, buy, 5, -2), shown(6, sell, 2, 3), shown(5, sell, 1, 9),
	}
	if diff := cmp.Diff(want, snapshot(m)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]Level{{-1, 20, 3}, {-2, 5, 1}}, slices.Collect(m.BySymbol("XBT").Depth(book.Buy))); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyATradeOfOrdersMovesTheReferencePrice(t *testing.T) {
	m := told(t, story[0], shown(1, buy, 5, 10))
	for _, step := range []struct {
		trade msg.Message
		want  msg.Price
	}{
		{traded(1, sell, 1, 10), 10}, {unseen(msg.TradeKindWorkUp, 11), 11}, {unseen(msg.TradeKindAuction, 12), 12}, {unseen(msg.TradeKindLeg, 13), 12},
		{unseen(msg.TradeKindQuote, 14), 12}, {unseen(msg.TradeKindBlock, 15), 12}, {unseen(msg.TradeKindCorrection, 16), 12},
		{encode((*msg.Events).Traded, msg.Traded{Contract: 2, TradeKind: msg.TradeKindBlock, Qty: 1}), 12}, // no longer listed
	} {
		err := m.Apply(step.trade)
		if p := m.Contract(1).Prices; err != nil || p.Reference != step.want || p.Known != msg.KnownReference {
			t.Errorf("after %+v: prices %+v, error %v", step.trade.Traded(), p, err)
		}
	}
}

func TestAMessageThatCannotFollowChangesNothing(t *testing.T) {
	foreign := shown(9, buy, 1, 1)
	foreign[4]++
	m := told(t, story...)
	before := snapshot(m)
	for name, bad := range map[string]msg.Message{
		"empty": nil, "cut short": shown(9, buy, 1, 1)[:20], "another schema": foreign,
		"no tick": listed(2, "B", 0), "symbol taken": listed(2, "XBT", 1),
		"unlisted state": encode((*msg.Events).TradingState, msg.TradingState{Contract: 2}),
		"unlisted order": encode((*msg.Events).OrderShown, msg.OrderShown{Contract: 2, Ref: 9, Side: buy, Qty: 1}),
		"ref in use":     shown(1, buy, 1, 1), "no size": shown(9, buy, 0, 1), "no side": shown(9, 0, 1, 1), "level overflows": shown(9, buy, math.MaxInt64, -1),
		"unknown ref": resized(9, buy, 1, 0, 1), "wrong side": resized(1, sell, 5, 0, -2), "wrong size": resized(1, buy, 4, 0, -2), "wrong price": resized(1, buy, 5, 0, -1),
		"negative": resized(1, buy, 5, -1, -2), "growth overflows": resized(4, buy, 8, math.MaxInt64, -1),
		"unlisted prices": priced(msg.ContractPrices{Contract: 2}), "no ref": shown(0, buy, 1, 1), "empty trade": traded(0, buy, 0, 1),
		"unlisted trade":      encode((*msg.Events).Traded, msg.Traded{Contract: 2, Qty: 1}),
		"unlisted indication": indicated(9, 2, 1), "negative indication": indicated(9, 1, -1),
		"overfilled": traded(1, sell, 6, -2), "own side": traded(1, buy, 1, -2),
	} {
		if err := m.Apply(bad); err == nil || !cmp.Equal(before, snapshot(m)) {
			t.Errorf("%s: error %v, or the market changed", name, err)
		}
	}
}

func TestALaterSchemaIsFollowed(t *testing.T) {
	longer := append(shown(1, buy, 5, 7), 1, 2, 3, 4, 5, 6, 7, 8)
	longer[0] += 8
	longer[6]++
	unknown := slices.Clone(longer)
	binary.LittleEndian.PutUint16(unknown[2:], 999)
	if diff := cmp.Diff([]msg.Message{story[0], story[1], shown(1, buy, 5, 7)}, snapshot(told(t, story[0], story[1], unknown, longer))); diff != "" {
		t.Error(diff)
	}
}

// The input is messages, each after one byte of length.
func FuzzAMarketStaysWhole(f *testing.F) {
	var seed []byte
	for _, m := range story {
		seed = append(append(seed, byte(len(m))), m...)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, in []byte) {
		m := New()
		for b := bytes.NewBuffer(in); b.Len() > 0; {
			length, _ := b.ReadByte()
			_ = m.Apply(slices.Clip(b.Next(int(length))))
		}
		messages := snapshot(m)
		again := told(t, messages...)
		if !slices.EqualFunc(messages, snapshot(again), slices.Equal) || len(m.orders) != len(again.orders) {
			t.Fatal("a snapshot does not rebuild its market")
		}
		for _, c := range m.Contracts() {
			for _, side := range []book.Side{book.Buy, book.Sell} {
				if got, want := slices.Collect(c.Depth(side)), slices.Collect(again.Contract(c.Listed.Contract).Depth(side)); !slices.Equal(got, want) {
					t.Fatalf("depth %v, but the orders add up to %v", got, want)
				}
			}
		}
	})
}
