package tape

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

const header = "trade,time,symbol,price,qty,buy_id,sell_id,aggressor\n"

// A Tape writes one line a trade.
type Tape struct {
	Trades uint64

	out       *bufio.Writer
	contracts []*directory.Contract // by id, from 1
	buy, sell msg.ClientID          // from the fills that come just before each trade
	line      []byte
}

// New starts a tape with its header.
func New(w io.Writer) *Tape {
	t := &Tape{out: bufio.NewWriterSize(w, 64<<10)}
	_, _ = t.out.WriteString(header) // Flush reports any error
	return t
}

// Take is a sequencer.Sink.
func (t *Tape) Take(events msg.EventRun) {
	for e := range events.All() {
		switch m := e.Message(); m.Template() {
		case msg.FilledID:
			t.note(m.Filled().Side, &m.Filled().ClientID)
		case msg.LegFilledID:
			t.note(m.LegFilled().Side, &m.LegFilled().ClientID)
		case msg.TradedID:
			if !m.Traded().TradeKind.Booked() {
				t.print(m.Traded())
			}
		case msg.BookedID:
			t.book(m.Booked())
		case msg.DefineContractID:
			if c := m.DefineContract(); int(c.Contract) > len(t.contracts) { // symbol, tick and lot never change
				t.contracts = append(t.contracts, directory.NewContract(c))
			}
		}
	}
}

func (t *Tape) note(side msg.Side, id *msg.ClientID) {
	if side == msg.SideBuy {
		t.buy = *id
	} else {
		t.sell = *id
	}
}

// book prints a trade made away from the book when its second side, the seller's, comes.
func (t *Tape) book(e *msg.Booked) {
	if t.note(e.Side, &e.ClientID); e.Side == msg.SideSell {
		t.print(&msg.Traded{Time: e.Time, Trade: e.Trade, Contract: e.Contract, Price: e.Price, Qty: e.Qty, Unpriced: msg.BoolOf(e.Priced == msg.BoolFalse)})
	}
}

func (t *Tape) print(trade *msg.Traded) {
	t.Trades++
	c := t.contracts[trade.Contract-1]
	line := append(strconv.AppendUint(t.line[:0], uint64(trade.Trade), 10), ',')
	line, _ = trade.Time.AppendText(line)
	line = textfile.AppendCell(append(line, ','), c.Symbol.Text())
	if line = append(line, ','); trade.Unpriced == msg.BoolFalse {
		line = c.TickStep.Append(line, int64(trade.Price))
	}
	line = c.LotStep.Append(append(line, ','), int64(trade.Qty))
	line = textfile.AppendCell(append(line, ','), t.buy.Text())
	line = textfile.AppendCell(append(line, ','), t.sell.Text())
	if line = append(line, ','); trade.Aggressor != msg.SideNone { // an auction or a deal has none
		line = append(line, trade.Aggressor.String()...)
	}
	line = append(line, '\n')
	t.line = line
	_, _ = t.out.Write(t.line) // Flush reports any error
}

// Flush writes out what is buffered, and reports any error since the tape began.
func (t *Tape) Flush() error {
	if err := t.out.Flush(); err != nil {
		return fmt.Errorf("writing trades: %w", err)
	}
	return nil
}
