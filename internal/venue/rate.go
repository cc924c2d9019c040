package venue

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

const sampleEvery = msg.Time(30 * time.Second)

const samplesInMean = 10

// A referenceRate is the rate of a product's underlying. It is sampled on a fixed
// grid of instants, each taking the latest rate fed at or before it.
type referenceRate struct {
	latest  figure
	fedAt   msg.Time
	samples []msg.Decimal // the last few before fedAt, oldest first
}

// samplesBefore counts the grid's instants before a time.
func samplesBefore(t msg.Time) int64 { return int64((t-1)/sampleEvery) + 1 }

// sampled returns the last few samples before now.
func (r *referenceRate) sampled(now msg.Time) []msg.Decimal {
	samples := append([]msg.Decimal(nil), r.samples...)
	for i := min(samplesBefore(now)-samplesBefore(r.fedAt), samplesInMean); i > 0 && r.latest.known; i-- {
		samples = append(samples, r.latest.Decimal)
	}
	return samples[max(0, len(samples)-samplesInMean):]
}

// mean is the latest rate until there has been a sample.
func (r *referenceRate) mean(now msg.Time) figure {
	samples := r.sampled(now)
	if len(samples) == 0 {
		return r.latest
	}
	var sum decimal.Decimal
	for _, s := range samples {
		sum = sum.Add(s.Exact())
	}
	return figureOf(sum.DivRound(decimal.NewFromInt(int64(len(samples))), max(settlementPlaces, 1-sum.Exponent())))
}

func (v *Venue) setReferenceRate(m *msg.SetReferenceRate) msg.Reason {
	if !v.knownProduct(m.Product) {
		return msg.ReasonUnknownProduct
	}
	r := &v.products[m.Product].rate
	*r = referenceRate{latest: figureOf(m.Value.Exact()), fedAt: v.clock, samples: r.sampled(v.clock)}
	*v.Out.ReferenceRate(msg.Party{}) = msg.ReferenceRate{Time: v.clock, Value: r.latest.Decimal, Product: m.Product}
	return msg.ReasonNone
}
