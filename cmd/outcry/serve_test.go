package main_test

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	postOrder = "POST /v1/orders"
	getBook   = "GET /v1/book/XBT"
)

func order(id, side, price string, qty int) string {
	return fmt.Sprintf(`{"id":%q,"side":%q,"price":%q,"qty":%d}`, id, side, price, qty)
}

// tradeOnce needs an empty book, and leaves one.
func tradeOnce(t *testing.T, s *server) {
	t.Helper()
	s.call(t, "alpha", postOrder, order("ask", "sell", "100.5", 2))
	wantText(t, s.call(t, "beta", postOrder, order("bid", "buy", "101", 2)), `"status":"filled"`, `"price":"100.5","qty":"2"`)
}

func TestTheFileAndSecretsFromInitRunAVenue(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	printed := strings.Fields(outcry(t, "init", dir).stdout)
	written, err := os.ReadFile(filepath.Join(dir, "venue.toml"))
	check(t, err)
	config := strings.NewReplacer(":8080", ":0", "# orders = 2_000_000", "orders = 100", "# levels = 500_000", "levels = 100").Replace(string(written))
	s := serve(t, writeFile(t, "venue.toml", config), filepath.Join(dir, "data"))
	s.secrets = map[string]string{}
	for i := 0; i < len(printed); i += 3 {
		s.secrets[printed[i]] = printed[i+2]
	}
	tradeOnce(t, s)
	s.stop(t)
	seen := string(written) + s.log() + outcry(t, "journal", "dump", "--data", filepath.Join(dir, "data")).stdout
	for user, secret := range s.secrets {
		if strings.Contains(seen, secret) {
			t.Errorf("the secret of %s is in the venue file, the log or the dump", user)
		}
	}
}

// depthOf leaves the state and the prices out of a book.
func depthOf(book string) string {
	depth, _, _ := strings.Cut(book, `,"state"`)
	return depth + "}"
}

func TestOnRestartDecidesWhetherOrdersStillRest(t *testing.T) {
	t.Parallel()
	for setting, want := range map[string]string{
		"":                            `{"bids":[],"asks":[]}`,
		`venue.on_restart = "cancel"`: `{"bids":[],"asks":[]}`,
		`venue.on_restart = "keep"`:   `{"bids":[{"price":"99","qty":"3"}],"asks":[]}`,
	} {
		config, data := venueFile(t, setting), t.TempDir()
		s := serve(t, config, data)
		s.call(t, "alpha", postOrder, order("bid", "buy", "99", 5))
		s.call(t, "beta", postOrder, order("ask", "sell", "99", 2))
		s.kill()
		s = serve(t, config, data)
		if got := depthOf(s.call(t, "ops", getBook, "")); got != want {
			t.Errorf("with %q the book is %s, want %s", setting, got, want)
		}
		wantText(t, s.call(t, "alpha", "GET /v1/accounts/A1", ""), `"net":"2"`)
		s.stop(t)
	}
}

func TestARestartKeepsALimitPushedDuringTheDay(t *testing.T) {
	t.Parallel()
	config, data := venueFile(t), t.TempDir()
	s := serve(t, config, data)
	s.call(t, "ops", "PUT /v1/accounts/A1/credit", `{"credit_limit":"750"}`)
	s.stop(t)
	wantText(t, serve(t, config, data).call(t, "alpha", "GET /v1/accounts/A1", ""), `"credit_limit":"750"`)
}

func TestASecondServeOnOneDirectoryIsRefusedButReadersAreNot(t *testing.T) {
	t.Parallel()
	config, data := venueFile(t), t.TempDir()
	s := serve(t, config, data)
	finish(t, command(t, "serve", "--config", config, "--data", data)).wantFailure(t, data, "in use by another process")
	tradeOnce(t, s)
	wantText(t, outcry(t, "replay", "--data", data).stdout, ",XBT,100.5,2,bid,ask,buy\n")
	outcry(t, "journal", "verify", "--data", data)
}

func TestAStartThatCannotListenCancelsNoOrders(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	s := serve(t, venueFile(t), data)
	s.call(t, "alpha", postOrder, order("bid", "buy", "99", 5))
	s.stop(t)

	taken, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer func() { _ = taken.Close() }()
	text, err := os.ReadFile(venueFile(t))
	check(t, err)
	config := writeFile(t, "venue.toml", strings.Replace(string(text), "127.0.0.1:0", taken.Addr().String(), 1))
	finish(t, command(t, "serve", "--config", config, "--data", data)).wantFailure(t, taken.Addr().String(), "in use")

	wantText(t, serve(t, venueFile(t, `venue.on_restart = "keep"`), data).call(t, "ops", getBook, ""), `"qty":"5"`)
}

func TestEveryWaitStrategyMakesProgressOnOneCPU(t *testing.T) {
	t.Parallel()
	for _, wait := range []string{"park", "yield", "spin"} {
		t.Run(wait, func(t *testing.T) {
			s := serve(t, venueFile(t, fmt.Sprintf("tuning.wait = %q", wait)), t.TempDir(), "GOMAXPROCS=1")
			for range 10 {
				tradeOnce(t, s)
			}
			s.stop(t)
		})
	}
}

func TestARefusedTuningSettingIsLoggedAndTheVenueCarriesOn(t *testing.T) {
	t.Parallel()
	s := serve(t, venueFile(t, "tuning.cpu = 1023", "tuning.gc_percent = 50"), t.TempDir(), "GOGC=200")
	wantText(t, s.log(), "tuning refused", "CPU", "GOGC=200")
	tradeOnce(t, s)
	s.stop(t)
}
