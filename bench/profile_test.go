package bench

import (
	"cmp"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
)

// BenchmarkForTheCompiler runs the book and the pipeline, with and without rules, for `make pgo` to profile.
// Its seed is not one that any published figure uses.
func BenchmarkForTheCompiler(b *testing.B) {
	r := &runner{scratch: b.TempDir(), report: new(Report)}
	r.Tuning = config.Tuning{SpinFor: time.Microsecond, HugePages: true, GCPercent: 100}
	messages := newWorkload(1 << 40).take(8192 * batch)
	bareMarket := usualMarket
	bareMarket.rules = false
	ruled, err := r.newTrial(usualMarket, messages)
	plain, other := r.newTrial(bareMarket, messages)
	if err := cmp.Or(err, other); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		want, err := ruled.want(len(messages))
		for i := 0; i < 3 && err == nil; i++ {
			_, err = timeBook(messages, want)
		}
		if err := cmp.Or(err, r.round(ruled, r.data(), new(paces))(), r.round(plain, r.data(), new(paces))()); err != nil {
			b.Fatal(err)
		}
	}
}
