package bench

import (
	"bufio"
	"cmp"
	"fmt"
	"net"
	"slices"
	"strings"
	"time"
)

// A fixTrader speaks just enough FIX 4.4 to trade with itself. Its messages are written with | between fields.
type fixTrader struct {
	conn net.Conn
	in   *bufio.Reader
	user string
	sent int
}

func dialFIX(address, user, secret string) (*fixTrader, error) {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return nil, err
	}
	t := &fixTrader{conn: conn, in: bufio.NewReader(conn), user: user}
	if err := cmp.Or(t.send("A", "98=0|108=300|141=Y|554="+secret), t.await("35=A")); err != nil {
		t.close()
		return nil, fmt.Errorf("logging on over FIX: %w", err)
	}
	return t, nil
}

func (t *fixTrader) close() { _ = t.conn.Close() }

func (t *fixTrader) send(kind, fields string) error {
	t.sent++
	body := fmt.Sprintf("35=%s|49=%s|56=OUTCRY|34=%d|52=%s|%s|", kind, t.user, t.sent, fixNow(), fields)
	text := strings.ReplaceAll(fmt.Sprintf("8=FIX.4.4|9=%d|%s", len(body), body), "|", "\x01")
	var sum byte
	for i := range len(text) {
		sum += text[i]
	}
	_ = t.conn.SetDeadline(time.Now().Add(time.Minute))
	_, err := fmt.Fprintf(t.conn, "%s10=%03d\x01", text, sum)
	return err
}

func fixNow() string { return time.Now().UTC().Format("20060102-15:04:05.000") }

// await reads up to a message that has all of some fields. Any kind of refusal is an error.
func (t *fixTrader) await(fields ...string) error {
	for message := "|"; ; {
		field, err := t.in.ReadString(1)
		if err != nil {
			return err
		}
		if message += field[:len(field)-1] + "|"; !strings.HasPrefix(field, "10=") {
			continue
		}
		if !slices.ContainsFunc(fields, func(f string) bool { return !strings.Contains(message, "|"+f+"|") }) {
			return nil
		}
		for _, refusal := range []string{"|35=3|", "|35=5|", "|35=j|", "|150=8|"} {
			if strings.Contains(message, refusal) {
				return fmt.Errorf("the FIX gateway answered %s", message)
			}
		}
		message = "|"
	}
}

// trade sells, buys, and waits for the buy's fill. Its orders' ids are id and the number before.
func (t *fixTrader) trade(id int64) error {
	const order = "11=%d|1=FIX-%s|55=" + crowdSymbol + "|54=%d|60=%s|38=1|40=2|44=100"
	return cmp.Or(t.send("D", fmt.Sprintf(order, id-1, "sell", 2, fixNow())), t.send("D", fmt.Sprintf(order, id, "buy", 1, fixNow())),
		t.await("150=F", fmt.Sprint("11=", id)))
}
