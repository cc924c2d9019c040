package house

import (
	"encoding/gob"
	"flag"
	"fmt"
	"io"
	"os"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
)

var rewrite = flag.Bool("rewrite", false, "write the fixture of a new checkpoint format")

func TestTheCheckpointOfThisFormatStillLoads(t *testing.T) {
	const path = "testdata/checkpoint-1.gob"
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.trade("OIL", "A1 BH 3 100")
	r.do("ops deposit member=A origin=customer amount=50", "a give-up trade=1 to=C1", "ops price symbol=OIL price=101.005", "ops cycle name=one")
	if *rewrite {
		if err := r.Save(gob.NewEncoder(must(os.Create(path)))); err != nil {
			t.Fatal(err)
		}
	}
	file := must(os.Open(path))
	defer func() { _ = file.Close() }()
	r.adopt(must(Load(gob.NewDecoder(file))))
	r.do("c take offer=1", "ops cycle name=two")
	r.rows("position total_collateral", "A customer position A1 OIL 0 101.005 -3.02", "A customer total_collateral 50.00",
		"B house position BH OIL -3 101.005 0.01", "B house total_collateral -3.01", "C customer position C1 OIL 3 101.005 3.01", "C customer total_collateral 3.01")
}

// BenchmarkCycle runs a cycle at a new price, and writes its archive. Each account holds four maturities.
func BenchmarkCycle(b *testing.B) {
	for _, positions := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(positions), func(b *testing.B) {
			r := newRig(b, "2027-01-04 09:00", quiet+"[[products]]\ntemplate = \"xbt-deci-futures\"\ninitial_margin = \"30%\"\nmargin_offset = \"50%\"\n")
			contracts := inOrder(r.Contracts)
			for i := range positions / len(contracts) {
				id := msg.AccountID(100 + i)
				r.defineAccount(&msg.DefineAccount{Account: id, Name: msg.NameOf(fmt.Sprint("N", i)), ClearingFirm: msg.FirmID(1 + i%4)})
				for k, c := range contracts {
					c.post(r.holderOf(id, c, 0), side((i+k)%2).signed(msg.Lots(1+i/2%7)), decimal.NewFromInt(60000), r.today())
				}
			}
			r.Issued = func(_ statement.Cycle, statements []*statement.Statement) {
				if err := statement.WriteArchive(io.Discard, statements); err != nil {
					b.Fatal(err)
				}
			}
			for i := int64(0); b.Loop(); i++ {
				for _, c := range contracts {
					r.settleAt(c, decimal.New(600_001_234+77*i, -4))
				}
				r.runCycle(fmt.Sprint(i), statement.Daily, r.today())
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*positions), "ns/position")
		})
	}
}
