package console_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/outcry/outcry/internal/node/nodetest"
)

const (
	markup      = `<img src=x onerror=alert(1)>`
	otherMarkup = `</p><b id="bold">&amp;</b>`
)

var market = nodetest.Market + nodetest.User("clerk", "clearing", "Clearco") + `
[[users]]
name = "ops"
role = "operator"
secret = "secret-of-ops"
[[users]]
name = "viewer"
role = "viewer"
secret = "secret-of-viewer"
`

func TestADayInTheConsole(t *testing.T) {
	b := openTab(t)
	v := startVenue(t, market)
	run(b, chromedp.Navigate(v.url))
	// One browser serves every step, since starting it takes longer than any of them.
	for _, step := range []struct {
		name string
		run  func(tab, *venue)
	}{
		{"a wrong secret is refused", refusesAWrongSecret},
		{"a trader's order trades", placesAnOrderAndSeesItTrade},
		{"an order whose answer is lost takes effect once", resendsUnderTheSameKey},
		{"a trader answers a request for quote", answersARequest},
		{"a trader makes a request for quote", makesARequest},
		{"a clearing firm cuts credit and kills", overseesAnAccount},
		{"the operator voids a trade and halts a product", operates},
		{"a viewer sees the halt, outlasts a restart, and is shut out", watches},
		{"decimals are exact", countsExactly},
	} {
		if !t.Run(step.name, func(t *testing.T) { v.T = t; step.run(tab{t, b.ctx}, v) }) {
			return
		}
	}
}

func (b tab) wantViews(names string) {
	b.Helper()
	b.until(fmt.Sprintf(`[...document.querySelectorAll("nav a")].map((a) => a.firstChild.textContent).join(" ") === %s`, quoted(names)))
}

func (b tab) wantNoMarkup() {
	b.Helper()
	b.until(`!document.querySelector("img:not(h1 img), #bold")`)
}

func refusesAWrongSecret(b tab, _ *venue) {
	b.until(`document.activeElement.name === "secret"`)
	b.press("wröng€\r")
	b.see(".signin", "does not accept that secret")
}

func placesAnOrderAndSeesItTrade(b tab, v *venue) {
	b.signIn("ann")
	b.wantViews("Market Requests Trades Accounts")
	b.see(panel("Book"), "The book is empty")
	b.see(panel("Open orders"), "No open orders")
	b.shortcut("b")
	b.press("5\t71.255\t\t\t" + markup + "\r")
	b.see(panel("Ticket"), "not a multiple of the tick")
	run(b, chromedp.Focus(chromedp.CSS(`[name=price]`)))
	run(b, chromedp.Evaluate[chromedp.Void](`document.activeElement.select()`))
	b.press("71.2\r")
	b.see(panel("Ticket"), markup+": 5 open")
	b.see(panel("Book"), "5 71.20 5")

	v.do("bob", http.MethodPost, "/v1/orders", `{"id":"s","symbol":"OIL-JAN","side":"sell","price":"71","qty":"2"}`)
	b.see(panel("Trades"), "71.20 2")
	b.see(panel("Open orders"), markup+" OIL-JAN Buy 71.20 3 2")
	b.see(panel("Fills"), "OIL-JAN Buy 2 71.20 "+markup)
	b.see(panel("Positions"), "OIL-JAN +2 3 0")

	b.click(panel("Open orders"), "Cancel")
	b.see("dialog", "Cancel order "+markup+"?")
	b.wantNoMarkup()
	b.answer("Cancel order", "\r")
	b.see(panel("Open orders"), "No open orders")
}

func resendsUnderTheSameKey(b tab, v *venue) {
	v.lose.Store(1)
	run(b, chromedp.Focus(chromedp.CSS(`[name=qty]`)))
	b.press("7\r")
	b.see(panel("Ticket"), ": 7 open")
	if orders := v.do("ann", http.MethodGet, "/v1/accounts/A1/orders", ""); strings.Count(orders, `"id"`) != 1 || v.lose.Load() != 0 {
		b.Errorf("the open orders are %s", orders)
	}
}

func answersARequest(b tab, v *venue) {
	v.do("bob", http.MethodPost, "/v1/rfqs", `{"legs":[{"symbol":"GAS","side":"buy","qty":"1.5"}],"to":["Alpha"]}`)
	v.do("bob", http.MethodPost, "/v1/rfqs/1/target", `{"price":"3"}`)
	b.click("nav", "Requests")
	b.see(panel("Asked of you"), "1 Beta Buy 1.5 GAS")
	b.see(panel("News"), "Their target is 3")
	b.see(panel("New request"), "A1")
	b.click(panel("Asked of you"), "Quote")
	b.see("dialog", "You would sell 1.5 GAS, for A1")
	b.answer("Quote request 1", "3.005\r")
	v.do("bob", http.MethodPost, "/v1/rfqs/1/accept", `{"quote":1}`)
	b.click(panel("Asked of you"), "Affirm")
	b.see("dialog", "You sell 1.5 GAS at 3.005")
	b.answer("Affirm request 1", "\r")
	b.see(panel("News"), "Traded")
	if account := v.do("bob", http.MethodGet, "/v1/accounts/B1", ""); !strings.Contains(account, `"symbol":"GAS","net":"1.5"`) {
		b.Errorf("the requester has %s", account)
	}
}

func makesARequest(b tab, v *venue) {
	b.see(panel("New request"), "Beta")
	b.see(panel("New request"), "OIL-JAN")
	b.shortcut("n")
	b.press("\t4\t\t\t \r")
	b.see(panel("Your requests"), "2 A1 Buy 4 OIL-JAN")
	v.do("bob", http.MethodPost, "/v1/rfqs/2/quotes", `{"price":"71.3"}`)
	b.see(panel("Quotes for you"), "2 Beta 71.30 Buy 4 OIL-JAN")
	b.click(panel("Quotes for you"), "Accept")
	b.answer("Accept the quote of Beta", "\r")
	v.do("bob", http.MethodPost, "/v1/rfqs/2/affirm", `{"quote":1}`)
	b.click("nav", "Trades")
	b.see(panel("Trades"), "3 A1 OIL-JAN Buy 4 71.30 quote Beta standing")
	b.click(panel("Trades"), "Review")
	b.answer("Review trade 3", otherMarkup+"\r")
}

func overseesAnAccount(b tab, v *venue) {
	b.switchTo("clerk")
	b.wantViews("Market Trades Accounts Statements")
	b.click("nav", "Accounts")
	b.see(panel("Accounts"), "B1 Beta unlimited")
	b.until(`!document.body.innerText.includes("A2")`)
	b.click(panel("Accounts"), "Set limit")
	b.answer("Set the credit limit of A1", "2000.1\r")
	b.see(panel("Accounts"), "A1 Alpha 2,000.10 498.40 432.10 1,069.59")

	b.click(panel("Accounts"), "Kill")
	b.answer("Throw the kill switch of A1", "\r") // which goes back
	if kill := v.do("ann", http.MethodGet, "/v1/accounts/A1/kill", ""); !strings.Contains(kill, `"killed":false`) {
		b.Fatalf("a stray Enter gave %s", kill)
	}
	b.click(panel("Accounts"), "Kill")
	b.answer("Throw the kill switch of A1", "\t\r")
	b.see(panel("Accounts"), "Thrown by clearing firm")
	b.see(panel("Open orders"), "No open orders")
}

func operates(b tab, v *venue) {
	b.switchTo("ops")
	b.wantViews("Market Trades Accounts Statements Control System")
	b.click("nav", "Trades")
	b.see(panel("Reviews"), "3 A1 OIL-JAN Buy 4 71.30 "+otherMarkup)
	b.click(panel("Reviews"), "Void")
	b.answer("Void trade 3", "a fault\r")
	b.see(panel("Trades"), "voided: a fault")

	b.click("nav", "System")
	b.see(panel("Capacity"), "Contracts 2")
	b.see(panel("Cluster"), "A lone node")

	b.click("nav", "Control")
	b.see(panel("Sessions"), "ops operator HTTP 127.0.0.1")
	b.click(panel("Products"), "Halt")
	b.answer("Halt OIL", otherMarkup+"\t5h\r")
	b.see(panel("Alerts"), "Halt OIL "+otherMarkup)
	b.see(panel("Notices"), "Halt OIL "+otherMarkup)
	b.wantNoMarkup()
	if book := v.do("ann", http.MethodGet, "/v1/book/OIL-JAN", ""); !strings.Contains(book, `"state":"halted"`) {
		b.Errorf("after the halt the book is %s", book)
	}
}

func watches(b tab, v *venue) {
	run(b, chromedp.Evaluate[chromedp.Void](`location.hash = "secret=secret-of-viewer"`))
	b.wantViews("Market")
	b.until(`!location.href.includes("secret") && !document.querySelector("form")`)
	b.see(panel("Contract"), "Halted · resumes in 4h 5")
	b.see(panel("Trades"), "71.30 4 undone")

	stopped := v.node.Load()
	if err := stopped.Stop(); err != nil {
		b.Fatal(err)
	}
	b.see(".banner", "What you see is out of date")
	v.node.Store(stopped.Restart(b.T, market))
	v.do("ops", http.MethodPost, "/v1/products/OIL/resume", `{"why":"back"}`)
	b.see(panel("Contract"), "OIL-JAN Open")
	b.see(".shell > header", "Live")

	v.do("ops", http.MethodDelete, "/v1/participants/users/viewer", "")
	b.see(".signin", "does not accept that secret")
	b.until(`!sessionStorage.getItem("secret")`)
}

func countsExactly(b tab, _ *venue) {
	for expression, want := range map[string]string{
		`sum("0.1", "0.2")`: "0.3", `minus("-0.5", "-0.5")`: "0", `minus("0.005", "0.01")`: "-0.005", `sum("100", "-0")`: "100",
		`minus("99999999999999999999", "0.000000000000000001")`: "99999999999999999998.999999999999999999",
		`padded("-3", 2)`: "-3.00", `padded("1.2345", 2)`: "1.2345", `padded("market", 2)`: "market", `grouped("-1234567.0001")`: "-1,234,567.0001",
	} {
		if got := run(b, chromedp.Evaluate[string](`import("/console/decimal.js").then((d) => d.`+expression+`)`, chromedp.EvalAwaitPromise)); got != want {
			b.Errorf("%s is %s, not %s", expression, got, want)
		}
	}
}
