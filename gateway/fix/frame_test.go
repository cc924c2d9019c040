package fix

import (
	"bufio"
	"bytes"
	"strings"
	"testing"

	"github.com/quickfixgo/quickfix"
)

// FuzzReadMessage gives the reader each input as it is, and again in a correct frame so that it gets past the checksum.
func FuzzReadMessage(f *testing.F) {
	for _, seed := range []string{
		"8=FIX.4.4|9=10|35=0|34=1|10=165|",
		"35=D|34=2|11=a|55=XBT|54=1|38=1|40=2|44=-1.5|",
		"35=i|34=2|117=q|296=1|302=s|295=2|299=1|55=XBT|132=1|299=2|55=CL|",
		"35=Z|34=2|295=1|55=CL|711=1|311=CL|",
		"35=V|34=2|267=1|269=0|146=-1|55=XBT|",
		"35=i|34=2|296=1|302=s|295=|",
		"35=0|34=2|212=99|213=x|",
		"35=0|34=2|10=000|9=|",
		"35=0|34=2|9=|",
	} {
		f.Add([]byte(strings.ReplaceAll(seed, "|", "\x01")))
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		const limit = 512
		for _, stream := range [][]byte{input, appendFrame(nil, nil, input)} {
			m, err := readMessage(bufio.NewReader(bytes.NewReader(stream)), limit)
			if err != nil {
				continue
			}
			if len(m.frame) > limit || !bytes.HasPrefix(stream, m.frame) {
				t.Fatalf("read %q from %q", m.frame, stream)
			}
			for _, shape := range []*quickfix.RepeatingGroup{quoteSets, cancelledEntries, relatedSymbols, entryTypes} {
				for _, entry := range m.group(shape) {
					entry.group(quoteEntries)
					entry.group(underlyings)
					entry.name(tagSymbol)
				}
			}
			if id := m.id(tagClOrdID); id[0] != 0 && !id.Valid() {
				t.Fatalf("took %q as an id", id)
			}
			orderRow(m, &request{})
		}
	})
}
