package index

import (
	"math/rand/v2"
	"testing"

	"github.com/outcry/outcry/internal/arena"
)

func TestEverySlotIsFoundThroughGrowthAndCollisions(t *testing.T) {
	const last = 2 * sparseBuckets
	var pool arena.Pool
	var table Table
	table.Fit(&pool, last)
	t.Cleanup(func() { _ = pool.Close() })
	hash := func(s Slot) Hash { return Of(uint64(s / 3)) } // three slots share each hash
	present := make([]bool, last+1)
	random := rand.New(rand.NewPCG(1, 2))
	for s := Slot(1); s <= last; s++ {
		table.Insert(hash(s), s)
		present[s] = true
		if gone := 1 + Slot(random.Uint32N(uint32(s))); s%4 == 0 && present[gone] {
			table.Remove(gone)
			present[gone] = false
		}
	}
	if table.size <= sparseBuckets {
		t.Fatalf("the table reached only %d buckets", table.size)
	}
	for s := Slot(1); s <= last; s++ {
		at := table.First(hash(s))
		for at != 0 && at != s {
			at = table.Next(at)
		}
		if (at == s) != present[s] {
			t.Fatalf("slot %d: found is %t, want %t", s, at == s, present[s])
		}
	}
}
