package market

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
)

// A floor is a hub on a running venue with two contracts, and one account that may trade with itself.
type floor struct {
	*Hub
	t      *testing.T
	seq    *sequencer.Sequencer
	orders int
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFloor(t *testing.T) *floor {
	v, err := venue.New(1)
	must(t, err)
	f := &floor{Hub: NewHub(), t: t}
	f.seq = sequencer.Start(sequencer.Config{Venue: v, Sink: f.Take})
	t.Cleanup(func() { must(t, errors.Join(f.seq.Stop(), v.Close())) })
	var b msg.Commands
	one := msg.Decimal{Mantissa: 1}
	*b.SetLimits(msg.Party{}) = msg.SetLimits{Orders: 64, Levels: 64, Contracts: 2, Accounts: 1, Positions: 2}
	for id := range msg.ContractID(2) {
		*b.DefineContract(msg.Party{}) = msg.DefineContract{Contract: id + 1, Tick: one, Lot: one, ContractSize: one}
	}
	b.DefineAccount(msg.Party{}).Account = 1
	*b.SetCreditLimit(msg.Party{}) = msg.SetCreditLimit{Account: 1, Credit: msg.CreditUnlimited}
	must(t, f.seq.Do(&b))
	return f
}

// run starts the hub, until stop or the end of the test. While it is stopped, changes pile up unread.
func (f *floor) run() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { f.Run(ctx, f.seq) })
	stop = func() {
		cancel()
		running.Wait()
	}
	f.t.Cleanup(stop)
	return stop
}

// order enters a limit order that shows display at a time. A negative qty sells.
func (f *floor) order(contract msg.ContractID, qty msg.Lots, price msg.Price, display msg.Lots) {
	f.orders++
	var b msg.Commands
	m := b.NewOrder(msg.Party{})
	*m = msg.NewOrder{
		Account: 1, Contract: contract, ClientID: msg.ClientIDOf(strconv.Itoa(f.orders)), Side: msg.SideBuy, Qty: qty, Price: price, Display: display,
	}
	if qty < 0 {
		m.Side, m.Qty = msg.SideSell, -qty
	}
	must(f.t, f.seq.Do(&b))
}

func (f *floor) buy(qty msg.Lots, price msg.Price)  { f.order(1, qty, price, 0) }
func (f *floor) sell(qty msg.Lots, price msg.Price) { f.order(1, -qty, price, 0) }

// trade makes n trades in contract 1, and leaves its book as it was.
func (f *floor) trade(n msg.Lots) {
	f.order(1, -n, 50, 1)
	f.buy(n, 50)
}

func (f *floor) watch(levels int) *Watcher { return f.Watch(1, levels, make(chan struct{}, 1)) }

// expect waits for w's token, and checks what it then takes.
func (f *floor) expect(w *Watcher, want string) {
	f.t.Helper()
	<-w.ready
	d, trades, err := w.Take()
	must(f.t, err)
	got := "same"
	if d != nil {
		got = ""
		for _, l := range d.Bids {
			got += fmt.Sprintf("%d@%d ", l.Qty, l.Price)
		}
		got += "|"
		for _, l := range d.Asks {
			got += fmt.Sprintf(" %d@%d", l.Qty, l.Price)
		}
	}
	for _, e := range trades {
		got += fmt.Sprintf(", trade %d@%d", e.Qty, e.Price)
	}
	if got != want {
		f.t.Errorf("got %q, want %q", got, want)
	}
}

// follow has w take the trades numbered from first to last, waiting for a token each time.
func (f *floor) follow(w *Watcher, first, last msg.TradeID) {
	for next := first; next <= last; {
		<-w.ready
		_, trades, err := w.Take()
		for _, e := range trades {
			if e.Trade != next || next > last {
				err = fmt.Errorf("got trade %d, want %d of %d", e.Trade, next, last)
				break
			}
			next++
		}
		if err != nil {
			f.t.Error(err)
			return
		}
	}
}

func TestTheFirstViewIsTheBookAsItStandsWithoutEarlierTrades(t *testing.T) {
	f := newFloor(t)
	stop := f.run()
	early := f.watch(5)
	f.expect(early, "|")
	stop()
	f.buy(3, 10)
	f.sell(1, 10)
	f.order(1, -9, 12, 4)
	late := f.watch(5)
	f.run()
	f.expect(late, "2@10 | 4@12")
	f.expect(early, "2@10 | 4@12, trade 1@10")
}

func TestChangesBetweenTwoReadingsMakeOneView(t *testing.T) {
	f := newFloor(t)
	w := f.watch(5)
	f.buy(1, 10)
	f.buy(2, 10)
	f.sell(4, 9)
	stop := f.run()
	f.expect(w, "| 1@9, trade 1@10, trade 2@10")
	stop()

	f.buy(1, 9)
	f.sell(1, 9)
	f.run()
	f.expect(w, "same, trade 1@9")
}

func TestACancellationIsAChange(t *testing.T) {
	f := newFloor(t)
	f.buy(1, 10)
	f.run()
	w := f.watch(5)
	f.expect(w, "1@10 |")
	var b msg.Commands
	b.MassCancel(msg.Party{}).Account = 1
	must(t, f.seq.Do(&b))
	f.expect(w, "|")
}

func TestEachWatcherSeesItsOwnDepthAndContract(t *testing.T) {
	f := newFloor(t)
	f.buy(1, 10)
	f.sell(1, 12)
	f.sell(2, 13)
	f.order(2, 7, 70, 0)
	top, deep, other := f.watch(1), f.watch(MaxDepth), f.Watch(2, 1, make(chan struct{}, 1))
	f.run()
	f.expect(top, "1@10 | 1@12")
	f.expect(deep, "1@10 | 1@12 2@13")
	f.expect(other, "7@70 |")
	f.buy(3, 9)
	f.expect(top, "same")
	f.expect(deep, "1@10 3@9 | 1@12 2@13")
	if len(other.ready) != 0 {
		t.Error("a change in one contract woke the watcher of another")
	}
}

func TestADeeperWatcherIsNotGivenAReadingBegunWithoutIt(t *testing.T) {
	f := newFloor(t)
	f.buy(1, 10)
	f.buy(2, 9)
	f.watch(1)
	levels := f.takeStale()[1]
	deep := f.watch(2)
	f.publish(1, &Depth{Bids: []venue.Level{{Price: 10, Qty: 1}}}, levels)
	if d, _, err := deep.Take(); d != nil || err != nil {
		t.Errorf("took %v, %v", d, err)
	}
	f.run()
	f.expect(deep, "1@10 2@9 |")
}

func TestEveryWatcherGetsEachTradeOnceAndInOrder(t *testing.T) {
	const rounds, each = 200, 7
	f := newFloor(t)
	f.run()
	idle := f.watch(1)
	var followers sync.WaitGroup
	for round := range msg.TradeID(rounds) {
		if round%50 == 0 {
			w := f.watch(1)
			followers.Go(func() {
				defer w.Close()
				f.follow(w, round*each+1, rounds*each)
			})
		}
		f.trade(each)
	}
	followers.Wait()
	f.follow(idle, 1, rounds*each)
}

func TestOnlyAWatcherTooFarBehindIsDropped(t *testing.T) {
	f := newFloor(t)
	f.run()
	idle, prompt := f.watch(1), f.watch(1)
	for round := range msg.TradeID(3) {
		f.trade(maxNews)
		f.follow(prompt, round*maxNews+1, (round+1)*maxNews)
	}
	<-idle.ready
	for range 2 {
		if d, trades, err := idle.Take(); d != nil || trades != nil || !errors.Is(err, ErrBehind) {
			t.Errorf("took %v, %d trades and %v", d, len(trades), err)
		}
	}
}

func TestCloseEndsOneWatchAndTheLastLeavesNothing(t *testing.T) {
	f := newFloor(t)
	closed, open := f.watch(1), f.watch(1)
	closed.Close()
	f.trade(1)
	stop := f.run()
	f.expect(open, "|, trade 1@50")
	stop()
	if len(closed.ready) != 0 {
		t.Error("a closed watcher was woken")
	}
	open.Close()
	f.publish(1, new(Depth), 1) // a reading that was under way
	if len(f.topics) != 0 || f.watched.Load() {
		t.Error("the hub still follows the contract")
	}
	f.trade(1)
	f.run()
	f.expect(f.watch(1), "|")
}

func TestRunEndsAtItsFirstReadingAfterTheVenueStops(t *testing.T) {
	f := newFloor(t)
	w := f.watch(1)
	must(t, f.seq.Stop())
	if f.Run(t.Context(), f.seq); len(w.ready) != 0 {
		t.Error("a stopped venue gave a view")
	}
}

func TestNewsKeepsItsOrderAndTakeGivesOnlyItsTrades(t *testing.T) {
	f := newFloor(t)
	all, trades := f.watch(1), f.watch(1)
	events := msg.Events{Space: make([]byte, 1<<12)}
	*events.Traded(msg.Party{}) = msg.Traded{Contract: 1, Trade: 1, TradeKind: msg.TradeKindAuction}
	*events.TradingState(msg.Party{}) = msg.TradingState{Contract: 1, State: msg.StateHalted}
	events.TradingState(msg.Party{}).Contract = 2
	events.TradingState(msg.Party{User: 1, Channel: msg.ChannelBinary}).Contract = 1 // the answer to a log-in
	events.ContractPrices(msg.Party{}).Contract = 1
	events.Notice(msg.Party{}).Product = 9
	*events.Traded(msg.Party{}) = msg.Traded{Contract: 1, Trade: 2}
	f.Take(events.Space[:events.Used])
	clear(events.Space) // as the ring is used again

	_, news, err := all.TakeNews()
	must(t, err)
	var got []any
	for _, n := range news {
		if n.Other == nil {
			got = append(got, n.Trade.Trade)
		} else {
			got = append(got, n.Other.Template())
		}
	}
	if want := "[1 TradingState ContractPrices Notice 2]"; fmt.Sprint(got) != want {
		t.Errorf("the news is %v, want %s", got, want)
	}
	if _, only, err := trades.Take(); err != nil || len(only) != 2 || only[1].Trade != 2 {
		t.Errorf("the trades are %v, with %v", only, err)
	}
}

func TestAWatcherHearsOfItsContractsDealsInOrder(t *testing.T) {
	h, nobody := NewHub(), msg.Party{}
	w := h.Watch(1, 1, make(chan struct{}, 1))
	defer w.Close()
	out := msg.Events{Space: make([]byte, 2<<10)}
	for id := msg.ContractID(1); id <= 2; id++ {
		out.Indicated(nobody).Contract = id
		out.Booked(nobody).Contract = id
		*out.Traded(nobody) = msg.Traded{Contract: id, TradeKind: msg.TradeKindBlock}
		out.TradeRevised(nobody).Contract = id
	}
	h.Take(out.Space[:out.Used])
	_, news, err := w.TakeNews()
	if err != nil || len(news) != 3 || news[0].Other.Template() != msg.IndicatedID || news[1].Trade.TradeKind != msg.TradeKindBlock || news[2].Other.Template() != msg.TradeRevisedID {
		t.Errorf("heard %+v, %v", news, err)
	}
}

// Take is TakeNews for a watcher that wants only the trades.
func (w *Watcher) Take() (d *Depth, trades []msg.Traded, _ error) {
	d, news, err := w.TakeNews()
	for i := range news {
		if news[i].Other == nil {
			trades = append(trades, news[i].Trade)
		}
	}
	return d, trades, err
}
