package console_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/outside"
)

const patience = time.Minute

// A venue is a node behind an address that outlasts it.
type venue struct {
	*testing.T
	url  string
	node atomic.Pointer[nodetest.Node]
	// lose is how many answers to writes are still to be dropped, after they have taken effect.
	lose atomic.Int32
}

func startVenue(t *testing.T, text string) *venue {
	v := &venue{T: t}
	v.node.Store(nodetest.Start(t, text))
	front := httptest.NewServer(&httputil.ReverseProxy{
		Rewrite:  func(r *httputil.ProxyRequest) { r.SetURL(&url.URL{Scheme: "http", Host: v.node.Load().Addresses.HTTP}) },
		ErrorLog: log.New(io.Discard, "", 0),
		ModifyResponse: func(r *http.Response) error {
			if r.Request.Method != http.MethodGet && v.lose.CompareAndSwap(1, 0) {
				return io.ErrUnexpectedEOF
			}
			return nil
		},
	})
	t.Cleanup(front.Close)
	v.url = front.URL
	return v
}

// do calls the API as a user who has no browser.
func (v *venue) do(user, method, path, body string) string {
	v.Helper()
	request, err := http.NewRequest(method, v.url+path, strings.NewReader(body))
	if err != nil {
		v.Fatal(err)
	}
	request.Header.Set("Authorization", "Bearer secret-of-"+user)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		v.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	answer, _ := io.ReadAll(response.Body) // a short answer fails the caller's check
	if response.StatusCode != http.StatusOK {
		v.Fatalf("%s %s %s: %d %s", method, path, body, response.StatusCode, answer)
	}
	return string(answer)
}

// A tab is a headless Chromium. An exception in the page, or a breach of its policy, fails the test.
type tab struct {
	*testing.T
	ctx context.Context
}

func openTab(t *testing.T) tab {
	path, err := exec.LookPath("chromium")
	if err != nil {
		outside.Lacking(t, "this needs chromium on the PATH")
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1366, 900), chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for m, err := range messages {
			if err != nil {
				return
			}
			if m.Type == chromedp.ConsoleException || m.Type == chromedp.ConsoleError && !strings.HasPrefix(m.Text, "Failed to load resource") {
				t.Errorf("the page says: %v", m)
			}
		}
	}()
	t.Cleanup(func() { stop(); <-heard })
	return tab{t, ctx}
}

func run[T any](b tab, action chromedp.Action[T]) T {
	b.Helper()
	ctx, stop := context.WithTimeout(b.ctx, patience)
	defer stop()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func quoted(text string) []byte {
	literal, _ := json.Marshal(text) // a string always encodes
	return literal
}

func panel(title string) string { return fmt.Sprintf("section[aria-label=%q]", title) }

// until evaluates an expression until it is true.
func (b tab) until(expression string) {
	b.Helper()
	for end, poll := time.Now().Add(patience), time.Tick(20*time.Millisecond); !run(b, chromedp.Evaluate[bool]("Boolean("+expression+")")); <-poll {
		if time.Now().After(end) {
			b.Fatalf("never true: %s\nthe page reads:\n%s", expression, strings.Join(strings.Fields(run(b, chromedp.Evaluate[string]("document.body.innerText"))), " "))
		}
	}
}

// see waits for a part of the page to show some text, with any white space as one space.
func (b tab) see(where, text string) {
	b.Helper()
	b.until(fmt.Sprintf(`document.querySelector(%s)?.innerText.replace(/\s+/g, " ").includes(%s)`, quoted(where), quoted(text)))
}

// click clicks the first control in a part of the page that has a label, once there is one.
func (b tab) click(where, label string) {
	b.Helper()
	b.until(fmt.Sprintf(`[...document.querySelectorAll(%s)].some((e) => e.firstChild?.textContent === %s && !e.disabled && (e.click(), true))`,
		quoted(where+" :is(button, a)"), quoted(label)))
}

// press types into whatever has the focus. A tab moves it, and \r is Enter.
func (b tab) press(keys string) {
	b.Helper()
	run(b, chromedp.KeyEvent(keys))
}

// shortcut presses a key that types nothing. KeyEvent would type it even though the page has taken it.
func (b tab) shortcut(key string) {
	b.Helper()
	run(b, chromedp.Evaluate[bool](fmt.Sprintf(`document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key: %s, bubbles: true}))`, quoted(key))))
}

// answer fills in the dialog with a title, and waits for it to close.
func (b tab) answer(title, keys string) {
	b.Helper()
	b.see("dialog[open] h2", title)
	b.press(keys)
	b.until(`!document.querySelector("dialog")`)
}

func (b tab) signIn(user string) {
	b.Helper()
	b.until(`document.activeElement.name === "secret"`)
	b.press("secret-of-" + user + "\r")
	b.see(".shell > header", user)
}

func (b tab) switchTo(user string) {
	b.Helper()
	b.click(".shell > header", "Sign out")
	b.signIn(user)
}
