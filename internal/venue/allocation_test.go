package venue_test

import (
	"math"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestTheMarketMakersCommandsDoNotAllocate(t *testing.T) {
	const contracts, quotes = msg.MaxQuotePairs, 2 * msg.MaxQuotePairs
	trader := msg.Party{User: 1, Channel: msg.ChannelFIX}
	quote := func(b *msg.Commands, bid msg.Price, qty msg.Lots) {
		pairs := make([]msg.MassQuotePair, contracts)
		for i := range pairs {
			pairs[i] = msg.MassQuotePair{Contract: msg.ContractID(i + 1), BidPrice: bid, BidQty: qty, AskPrice: bid + 2, AskQty: qty}
		}
		b.MassQuote(trader, pairs).Account = 1
	}
	// Each round follows a mass quote, and must end by cancelling that many quotes for its cause.
	for _, c := range []struct {
		cause msg.Cause
		want  int
		round func(b *msg.Commands)
	}{
		{msg.CauseRequoted, 2 * quotes, func(b *msg.Commands) {
			quote(b, 10, 4)
			quote(b, 11, 5)
		}},
		{msg.CauseMassCancel, quotes, func(b *msg.Commands) { b.MassCancel(trader) }},
		{msg.CauseDisconnect, quotes, func(b *msg.Commands) { b.CloseSession(trader) }},
		{msg.CauseKillSwitch, quotes, func(b *msg.Commands) {
			b.KillSwitch(trader).Account = 1
			b.KillSwitch(trader).Reset = msg.BoolTrue
		}},
		{msg.CauseProtection, quotes - 1, func(b *msg.Commands) {
			*b.NewOrder(trader) = msg.NewOrder{Account: 1, Contract: 1, ClientID: msg.ClientID{'s'}, Side: msg.SideSell, Price: 13, Qty: 1}
			*b.NewOrder(trader) = msg.NewOrder{Account: 2, Contract: 1, ClientID: msg.ClientID{'b'}, Side: msg.SideBuy, Price: 13, Qty: 6, TIF: msg.TIFFOK}
			*b.ResetProtection(trader) = msg.ResetProtection{Account: 1, Product: 1}
		}},
	} {
		t.Run(c.cause.String(), func(t *testing.T) {
			r := newRig(t, 1)
			defer r.close()
			*r.next.SetLimits(itself) = msg.SetLimits{Orders: 256, Levels: 256, Contracts: contracts, Accounts: 2, Positions: 128, Protections: 1}
			for id := range msg.ContractID(contracts) {
				*r.next.DefineContract(itself) = msg.DefineContract{Contract: id + 1, Product: 1, Tick: one, Lot: one, ContractSize: one, MarginRate: one}
			}
			for id := msg.AccountID(1); id <= 2; id++ {
				*r.next.DefineAccount(itself) = msg.DefineAccount{Account: id, Firm: 1, Owner: msg.OwnerID(id)}
				*r.next.SetCreditLimit(itself) = msg.SetCreditLimit{Account: id, Credit: msg.CreditLimited, Limit: msg.Amount{High: math.MaxUint64}}
			}
			*r.next.DefineUser(itself, nil, nil) = msg.DefineUser{User: 1, Firm: 1, Role: msg.RoleTrader}
			*r.next.SetProtection(trader) = msg.SetProtection{Account: 1, Product: 1, Window: 100, MaxQty: 5}
			r.send()

			quote(&r.next, 10, 5)
			c.round(&r.next)
			r.apply(r.next.Run) // grows the buffer of events
			if allocations := testing.AllocsPerRun(20, func() {
				r.Out.Used = 0
				for command := range r.next.Run.All() {
					if err := r.Apply(command); err != nil {
						t.Fatal(err)
					}
				}
			}); allocations != 0 {
				t.Errorf("%v allocations a round", allocations)
			}
			got := 0
			for _, e := range r.send() {
				if m := e.Message(); m.Template() == msg.CancelledID && m.Cancelled().Cause == c.cause {
					got++
				}
			}
			if got != c.want {
				t.Errorf("a round cancels %d quotes, want %d", got, c.want)
			}
		})
	}
}
