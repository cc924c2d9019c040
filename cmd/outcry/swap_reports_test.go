package main_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// A mood is how the stand-in treats a batch.
type mood string

const (
	accepting   mood = "accepts"
	failing     mood = "fails"
	redirecting mood = "redirects"
	stalling    mood = "keeps the batch and never answers"
)

// A repository is a stand-in that insists on order, and on any repeat being the same report.
type repository struct {
	t        *testing.T
	settings []string

	mu      sync.Mutex
	mood    mood
	calls   int // in this mood
	reports []string
	repeats int
}

func newRepository(t *testing.T) *repository {
	r := &repository{t: t, mood: accepting}
	listener := httptest.NewServer(r)
	t.Cleanup(listener.Close)
	r.settings = []string{
		fmt.Sprintf("swap_reports.url = %q", listener.URL+"/reports"), `swap_reports.token = "repository-token"`,
		"swap_reports.batch = 3", `swap_reports.every = "1ms"`, `swap_reports.max_retry = "20ms"`, `venue.tick_every = "50ms"`,
	}
	return r
}

func (r *repository) ServeHTTP(w http.ResponseWriter, in *http.Request) {
	records, err := csv.NewReader(in.Body).ReadAll()
	if err != nil { // the sender was killed
		return
	}
	if in.Method != http.MethodPost || in.URL.Path != "/reports" || in.Header.Get("Authorization") != "Bearer repository-token" {
		r.t.Errorf("got %s %s with %v", in.Method, in.URL, in.Header)
		return
	}
	r.mu.Lock()
	mood := r.mood
	if r.calls++; mood == accepting || mood == stalling {
		r.keep(in.Header.Get("Idempotency-Key"), records[1:])
	}
	r.mu.Unlock()
	switch mood {
	case failing:
		http.Error(w, "closed for \"repairs\"", http.StatusServiceUnavailable)
	case redirecting:
		http.Redirect(w, in, "/elsewhere", http.StatusFound)
	case stalling:
		<-in.Context().Done()
	}
}

// undelivered drops a row's times of delivery.
func undelivered(record []string) string { return strings.Join(record[:len(record)-2], ",") }

func (r *repository) keep(key string, records [][]string) {
	first, _ := strconv.Atoi(records[0][0])
	if want := fmt.Sprintf("OUTCRY-%020d-%020d", first, first+len(records)-1); key != want || len(records) > 3 {
		r.t.Errorf("%d reports came under the key %s, want %s", len(records), key, want)
	}
	for i, record := range records {
		switch number := first + i; {
		case record[0] != strconv.Itoa(number) || number > len(r.reports)+1 || record[len(record)-2] == "":
			r.t.Errorf("after %d reports came %v", len(r.reports), record)
		case number > len(r.reports):
			r.reports = append(r.reports, undelivered(record))
		case r.reports[number-1] != undelivered(record):
			r.t.Errorf("report %d came again as %v", number, record)
		default:
			r.repeats++
		}
	}
}

func (r *repository) become(m mood) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.mood, r.calls = m, 0
}

func (r *repository) counts() (calls, repeats int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.calls, r.repeats
}

func (r *repository) awaitCalls(n int) {
	r.t.Helper()
	eventually(r.t, "calls to the repository", func() bool { calls, _ := r.counts(); return calls >= n })
}

// wantAllOf checks that the repository has just what `outcry report swaps` prints, and that each is marked as delivered.
func (r *repository) wantAllOf(data string, n int) {
	r.t.Helper()
	records, err := csv.NewReader(strings.NewReader(outcry(r.t, "report", "swaps", "--data", data).stdout)).ReadAll()
	check(r.t, err)
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(records)-1 != n || len(r.reports) != n {
		r.t.Fatalf("the journal has %d reports and the repository %d, want %d", len(records)-1, len(r.reports), n)
	}
	for i, record := range records[1:] {
		times := record[len(record)-3:]
		if undelivered(record) != r.reports[i] || times[0] == "" || times[1] == "" || times[2] == "" {
			r.t.Errorf("the journal has %v\nthe repository has %s", record, r.reports[i])
		}
	}
}

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

type swapStatus struct {
	Queued, Delivered int
	Failing           bool
	LastError         string `json:"last_error"`
}

func (s *server) awaitSwaps(t *testing.T, queued, delivered int, lastError string) {
	t.Helper()
	eventually(t, fmt.Sprintf("%d queued, %d delivered and the error %q", queued, delivered, lastError), func() bool {
		var status struct {
			Swaps swapStatus `json:"swap_reports"`
		}
		check(t, json.Unmarshal([]byte(s.call(t, "ops", "GET /v1/status", "")), &status))
		got := status.Swaps
		return got.Queued == queued && got.Delivered == delivered && got.Failing == (lastError != "") && strings.Contains(got.LastError, lastError)
	})
}

// crossings returns the requests that make so many trades. Each has a size of its own.
func crossings(first, n int) (all []request) {
	for qty := first; qty < first+n; qty++ {
		for _, side := range [][3]string{{"alpha", "A1", "buy"}, {"beta", "B1", "sell"}} {
			body := fmt.Sprintf(`{"id": "x%d", "account": %q, "symbol": "XBT", "side": %q, "price": "100", "qty": "%[1]d"}`, qty, side[1], side[2])
			all = append(all, request{user: side[0], route: "POST /v1/orders", body: body, key: strconv.Itoa(qty)})
		}
	}
	return all
}

func (s *server) cross(t *testing.T, first, n int) {
	t.Helper()
	for _, r := range crossings(first, n) {
		s.call(t, r.user, r.route, r.body)
	}
}

func TestEverySwapReportArrivesInOrderThroughOutagesKillsAndALostQueue(t *testing.T) {
	t.Parallel()
	r, data := newRepository(t), t.TempDir()
	patient := venueFile(t, append(r.settings, `swap_reports.timeout = "2m"`)...)
	s := serve(t, patient, data)
	s.cross(t, 1, 4)
	s.awaitSwaps(t, 0, 4, "")
	r.wantAllOf(data, 4)

	r.become(failing)
	s.cross(t, 5, 7)
	s.awaitSwaps(t, 7, 4, "503")
	wantText(t, s.call(t, "ops", "GET /metrics", ""), "outcry_swap_reports_queued 7\n", "outcry_swap_reports_failing 1\n",
		`outcry_swap_reports_last_error_seconds{error="the repository answered 503 \"closed for \\\"repairs\\\"\""} `)
	if text := s.call(t, "alpha", "GET /v1/status", "") + s.call(t, "alpha", "GET /metrics", ""); strings.Contains(text, "swap_reports") {
		t.Error("a trader sees the queue")
	}
	r.become(redirecting)
	s.awaitSwaps(t, 7, 4, "302")
	r.become(stalling)
	r.awaitCalls(1)
	s.cross(t, 12, 2)
	s.kill()

	s = serve(t, venueFile(t, append(r.settings, `swap_reports.timeout = "50ms"`)...), data)
	s.awaitSwaps(t, 9, 4, "no answer within 50ms")
	s.cross(t, 14, 1)
	s.kill()

	check(t, os.RemoveAll(filepath.Join(data, "swap-reports")))
	r.become(accepting)
	s = serve(t, patient, data)
	s.awaitSwaps(t, 0, 14, "")
	r.wantAllOf(data, 14)

	_, before := r.counts()
	s.stop(t)
	check(t, os.RemoveAll(filepath.Join(data, "swap-reports")))
	s = serve(t, patient, data)
	s.cross(t, 15, 1)
	s.awaitSwaps(t, 0, 15, "")
	if _, repeats := r.counts(); repeats != before {
		t.Errorf("a rebuilt queue sent %d reports again", repeats-before)
	}
	r.become(stalling)
	s.cross(t, 16, 1)
	r.awaitCalls(1)
	s.stop(t)
}

func TestANewLeaderGoesOnReportingWhereTheOldOneStopped(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	c := startCluster(t, 3, append(r.settings, keepOrders, `swap_reports.timeout = "2m"`)...)
	trade := func(first, n int) {
		for _, order := range crossings(first, n) {
			c.send(order)
		}
	}
	awaitAll := func(n int) {
		for _, m := range c.running() {
			m.awaitSwaps(t, 0, n, "")
		}
	}
	trade(1, 7)
	awaitAll(7)
	r.become(stalling)
	trade(8, 5)
	r.awaitCalls(1)
	old, _ := c.leader()
	r.become(accepting)
	old.kill()
	trade(13, 2)
	awaitAll(14)
	leader, _ := c.leader()
	// Each term repeats at most one batch, and a standby sends nothing.
	if _, repeats := r.counts(); repeats > 3*(leader.report().Term-1) {
		t.Errorf("%d reports were repeated", repeats)
	}
	leader.stop(t)
	r.wantAllOf(c.data[leader.id], 14)
}

func TestSwapReportsAreDroppedInAFolderOnceItCanBeWritten(t *testing.T) {
	t.Parallel()
	config := venueFile(t, `swap_reports = {folder = "out/drop", batch = 2, every = "1ms", max_retry = "20ms"}`, `venue.ack = "memory"`)
	blocker := filepath.Join(filepath.Dir(config), "out")
	check(t, os.WriteFile(blocker, nil, 0o600))
	s := serve(t, config, t.TempDir())
	s.cross(t, 1, 5)
	s.awaitSwaps(t, 5, 0, "not a directory")
	check(t, os.Remove(blocker))
	s.awaitSwaps(t, 0, 5, "")
	files, err := os.ReadDir(filepath.Join(blocker, "drop"))
	check(t, err)
	var got []string
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(blocker, "drop", file.Name()))
		check(t, err)
		for _, row := range csvRows(t, string(text)) {
			got = append(got, row["Unique swap identifier"])
		}
	}
	if strings.Join(got, " ") != "OUTCRY1 OUTCRY2 OUTCRY3 OUTCRY4 OUTCRY5" {
		t.Errorf("%v hold %v", files, got)
	}
}
