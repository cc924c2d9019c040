package fix_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/quickfix/datadictionary"
)

// dictionaryPath finds the standard FIX 4.4 dictionary in quickfixgo's module.
var dictionaryPath = sync.OnceValues(func() (string, error) {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/quickfixgo/quickfix").Output()
	return filepath.Join(strings.TrimSpace(string(dir)), "spec", "FIX44.xml"), err
})

var validator = sync.OnceValues(func() (quickfix.Validator, error) {
	path, err := dictionaryPath()
	if err != nil {
		return nil, err
	}
	dictionary, err := datadictionary.Parse(path)
	strict := quickfix.ValidatorSettings{CheckFieldsOutOfOrder: true, RejectInvalidMessage: true, CheckUserDefinedFields: true}
	return quickfix.NewValidator(strict, dictionary, nil), err
})

// A reply is a message with | for SOH.
type reply string

func (r reply) get(tag int) string {
	_, rest, _ := strings.Cut(string(r), fmt.Sprintf("|%d=", tag))
	value, _, _ := strings.Cut(rest, "|")
	return value
}

func (r reply) number(tag int) int {
	n, _ := strconv.Atoi(r.get(tag))
	return n
}

// without leaves out some tags.
func (r reply) without(tags ...string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(string(r), "|"), func(field string) bool {
		tag, _, _ := strings.Cut(field, "=")
		return slices.Contains(tags, tag)
	}), "|")
}

// content is all that must be the same in a resend.
func (r reply) content() string { return r.without("9", "10", "43", "52", "122") }

// matches reports whether r has every field of want. A field with no value must be absent.
func (r reply) matches(want string) bool {
	for field := range strings.SplitSeq(want, "|") {
		if strings.HasSuffix(field, "=") {
			if strings.Contains(string(r), "|"+field) {
				return false
			}
		} else if !strings.Contains(string(r), "|"+field+"|") {
			return false
		}
	}
	return true
}

func frame(body string) string {
	text := strings.ReplaceAll(fmt.Sprintf("8=FIX.4.4|9=%d|%s|", len(body)+1, body), "|", "\x01")
	var sum byte
	for _, c := range []byte(text) {
		sum += c
	}
	return fmt.Sprintf("%s10=%03d\x01", text, sum)
}

// A client speaks FIX one message at a time. It checks all that it gets against the
// standard dictionary, and that whatever is no resend comes under the next number.
type client struct {
	t       *testing.T
	user    string
	conn    net.Conn
	reader  *bufio.Reader
	out, in int // the next numbers
}

func (v *venue) dial(user string) *client {
	c := &client{t: v.t, user: user, out: 1, in: 1}
	c.connect(v)
	return c
}

func (v *venue) logOn(user string) *client {
	v.t.Helper()
	c := v.dial(user)
	c.ask(c.logon(), "35=A|34=1|108=300")
	return c
}

func (c *client) connect(v *venue) {
	conn, err := net.Dial("tcp", v.Addresses.FIX)
	must(c.t, err)
	c.use(conn)
}

func (c *client) use(conn net.Conn) {
	c.t.Cleanup(func() { _ = conn.Close() })
	must(c.t, conn.SetDeadline(time.Now().Add(patience)))
	c.conn, c.reader = conn, bufio.NewReader(conn)
}

func (c *client) logon() string { return "35=A|98=0|108=300|554=" + c.user + "-secret" }

// resume logs on again, and expects that neither side has missed anything.
func (c *client) resume(v *venue) {
	c.t.Helper()
	c.connect(v)
	c.ask(c.logon(), "35=A")
}

// encode adds the header to a message that starts with its MsgType.
func (c *client) encode(message string) string {
	kind, rest, _ := strings.Cut(message, "|")
	c.out++
	return frame(strings.TrimSuffix(fmt.Sprintf("%s|49=%s|56=OUTCRY|34=%d|52=20260101-00:00:00|%s", kind, c.user, c.out-1, rest), "|"))
}

// send sends messages in one write.
func (c *client) send(messages ...string) {
	c.t.Helper()
	var text strings.Builder
	for _, m := range messages {
		text.WriteString(c.encode(m))
	}
	c.write(text.String())
}

func (c *client) write(text string) {
	c.t.Helper()
	_, err := io.WriteString(c.conn, text)
	must(c.t, err)
}

// read returns the next message unchecked, or "" once the venue has hung up.
func (c *client) read() reply {
	c.t.Helper()
	var raw []byte
	for {
		field, err := c.reader.ReadSlice(1)
		if errors.Is(err, os.ErrDeadlineExceeded) {
			c.t.Fatalf("%s is still waiting for message %d", c.user, c.in)
		} else if err != nil {
			return ""
		}
		if raw = append(raw, field...); bytes.HasPrefix(field, []byte("10=")) {
			return reply(bytes.ReplaceAll(raw, []byte{1}, []byte("|")))
		}
	}
}

func (c *client) next() reply {
	c.t.Helper()
	r := c.read()
	if r == "" {
		c.t.Fatalf("%s was cut off before message %d", c.user, c.in)
	}
	raw, parsed := strings.ReplaceAll(string(r), "|", "\x01"), quickfix.NewMessage()
	standard, err := validator()
	must(c.t, err)
	must(c.t, quickfix.ParseMessage(parsed, bytes.NewBufferString(raw)))
	if fault := standard.Validate(parsed); fault != nil {
		c.t.Fatalf("%s is not valid FIX 4.4: %v", r, fault)
	}
	if raw != frame(string(r[strings.Index(string(r), "35="):len(r)-len("|10=000|")])) {
		c.t.Fatalf("%s has the wrong length or checksum", r)
	}
	if r.get(43) != "Y" {
		if r.number(34) != c.in {
			c.t.Fatalf("%s expected number %d, not %s", c.user, c.in, r)
		}
		c.in++
	}
	return r
}

// expect takes one message for each pattern, and returns the last.
func (c *client) expect(patterns ...string) (r reply) {
	c.t.Helper()
	for _, want := range patterns {
		if r = c.next(); !r.matches(want) {
			c.t.Fatalf("%s got\n%s, want\n%s", c.user, r, want)
		}
	}
	return r
}

func (c *client) ask(message string, patterns ...string) reply {
	c.t.Helper()
	c.send(message)
	return c.expect(patterns...)
}

// quiet checks that nothing more has been sent.
func (c *client) quiet() {
	c.t.Helper()
	c.ask("35=1|112=quiet", "35=0|112=quiet")
}

func (c *client) closed() {
	c.t.Helper()
	if r := c.read(); r != "" {
		c.t.Fatalf("%s got %s, want the connection closed", c.user, r)
	}
	_ = c.conn.Close()
}

// loggedOut expects a Logout whose text holds cause, and the end of the connection.
func (c *client) loggedOut(cause string) {
	c.t.Helper()
	if r := c.expect("35=5"); !strings.Contains(r.get(58), cause) {
		c.t.Fatalf("%s got %s, want a Logout that says %q", c.user, r, cause)
	}
	c.closed()
}

func (c *client) logOut() {
	c.t.Helper()
	c.send("35=5")
	c.loggedOut("logged out")
}

func limit(id string, side int, qty, price string) string {
	return fmt.Sprintf("35=D|11=%s|55=XBT|54=%d|38=%s|40=2|44=%s", id, side, qty, price)
}

func buy(id, qty, price string) string  { return limit(id, 1, qty, price) }
func sell(id, qty, price string) string { return limit(id, 2, qty, price) }

func amend(id, was, qty, price string) string {
	return fmt.Sprintf("35=G|11=%s|41=%s|55=XBT|54=1|38=%s|40=2|44=%s", id, was, qty, price)
}

func cancel(id, was string) string { return fmt.Sprintf("35=F|11=%s|41=%s|55=XBT|54=1", id, was) }

func status(id string) string { return "35=H|55=XBT|54=1|11=" + id }

// flagged adds header fields to a message.
func flagged(message, header string) string { return strings.Replace(message, "|", "|"+header+"|", 1) }

// massQuote puts entries, each from its QuoteEntryID on, in one set.
func massQuote(id string, entries ...string) string {
	return fmt.Sprintf("35=i|117=%s|296=1|302=set|304=%d|295=%[2]d|%s", id, len(entries), strings.Join(entries, "|"))
}

// book checks a snapshot's entries.
func (c *client) book(symbol, want string) {
	c.t.Helper()
	c.entries(c.ask("35=V|262=book|263=0|264=0|267=2|269=0|269=1|146=1|55="+symbol, "35=W|262=book|55="+symbol), want)
}

func (c *client) entries(r reply, want string) {
	c.t.Helper()
	if _, got, _ := strings.Cut(r.without("10", "272", "273"), "|268="); got != want+"|" {
		c.t.Fatalf("got entries\n%s, want\n%s", got, want)
	}
}

// expectSoon passes over messages until one matches, where the order of two sources is open.
func (c *client) expectSoon(pattern string) reply {
	c.t.Helper()
	for {
		if r := c.next(); r.matches(pattern) {
			return r
		}
	}
}

// expectAll takes one message for each pattern, in any order.
func (c *client) expectAll(patterns ...string) {
	c.t.Helper()
	for len(patterns) > 0 {
		r := c.next()
		i := slices.IndexFunc(patterns, r.matches)
		if i < 0 {
			c.t.Fatalf("%s got\n%s, want one of %q", c.user, r, patterns)
		}
		patterns = slices.Delete(patterns, i, i+1)
	}
}
