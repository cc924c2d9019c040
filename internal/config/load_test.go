package config

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/tuning"
)

const fixturePath = "testdata/version1.toml"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func fixture() string                  { return string(must(os.ReadFile(fixturePath))) }
func parse(text string) (*File, error) { return Parse("venue.toml", strings.NewReader(text)) }
func dec(text string) *unit.Number     { return new(must(unit.Parse(text))) }
func sum(text string) [32]byte         { return sha256.Sum256([]byte(text)) }

func wantFile(t *testing.T, text string, want *File) {
	t.Helper()
	got, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	numbers := cmp.Comparer(func(a, b unit.Number) bool { return a == b })
	zones := cmp.Comparer(func(a, b *time.Location) bool { return a.String() == b.String() })
	listings := cmp.Comparer(func(a, b *listing.Spec) bool { return reflect.DeepEqual(a, b) })
	if diff := cmp.Diff(want, got, cmpopts.EquateComparable(netip.Prefix{}, netip.AddrPort{}), numbers, zones, listings); diff != "" {
		t.Error(diff)
	}
}

func TestVersion1FileKeepsItsMeaning(t *testing.T) {
	const hour, minute = 3600, 60
	cent, ten, newYork := unit.Step{Mantissa: 1, Exponent: -2}, unit.Step{Mantissa: 1, Exponent: 1}, msg.NameOf("America/New_York")
	march, june := time.Date(2040, 3, 20, 18, 30, 0, 0, time.UTC), time.Date(2040, 6, 20, 18, 30, 0, 0, time.UTC)
	monthly := must(listing.New("xbt-monthly"))
	if err := errors.Join(monthly.Set("prefix", "XBT"), monthly.Set("serial_months", "1"), monthly.Set("spreads", "true")); err != nil {
		t.Fatal(err)
	}
	wantFile(t, fixture(), &File{
		Venue: Venue{
			Name: "Zürich Swaps", Currency: "CHF", Ack: AckMemory, OnRestart: RestartKeep, TimeZone: must(time.LoadLocation("Europe/Zurich")), TickEvery: 250 * time.Millisecond,
			LEI: "EXAMPLE00VENUE000008", Platform: "ZSWP", SwapPrefix: "ZS1", Repository: "Alpine Repository",
		},
		TimeLimits: TimeLimits{
			Request: 20 * time.Minute, CoreAffirm: 15 * time.Second, PortfolioAffirm: 45 * time.Second, Block: 5 * time.Minute, Arranged: 12 * time.Minute,
			Review: 8 * time.Minute, ErrorReview: 25 * time.Minute, BrokerCancel: 4 * time.Hour, Resubmit: 40 * time.Minute, Correct: 48 * time.Hour,
		},
		Listen: Listen{"127.0.0.1:9000", "[::1]:9001", "localhost:0", "127.0.0.1:9003", "127.0.0.1:9004"},
		Sessions: Sessions{
			MessageRate: 5000, MaxFrame: 5 << 10, Backlog: 1 << 20, LoginTimeout: 5 * time.Second, HeartbeatTimeout: 3 * time.Second,
			FailedLogins: 3, Lockout: 30 * time.Second, Connections: 100,
			Sources: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")},
		},
		TLS:     TLS{"venue.crt", "venue.key", []Listener{ListenerHTTP, ListenerFIX}},
		Feed:    Feed{[]netip.AddrPort{netip.MustParseAddrPort("127.0.0.1:9005")}, "lo", 0},
		Limits:  Limits{Orders: 10_000, Levels: 2000, Contracts: 64, Accounts: 16, Positions: 64, Protections: 4, Deals: 32, IdempotencyKeys: 500},
		Journal: Journal{SegmentSize: 8 << 20, SnapshotEvery: 50_000, KeepSnapshots: 3},
		Tuning: Tuning{
			Wait: WaitSpin, SpinFor: 50 * time.Microsecond, CPU: new(tuning.CPU(0)),
			LockMemory: true, GCPercent: -1, MemoryLimit: 3 << 29,
		},
		Products: []Product{{
			Symbol: "CHF-5Y", Product: "CHF", Tick: unit.Step{Mantissa: 25, Exponent: -4}, Lot: unit.Step{Mantissa: 5, Exponent: 2},
			MinQty: dec("1000"), MinQtyLots: 2, MinPrice: dec("-1.5"), MinPriceTicks: -600,
			MaxOrderQty: dec("250000"), MaxOrderQtyLots: 500, MaxOrderValue: dec("5000000.25"),
			ContractSize: *dec("10"), MarginRate: *dec("0.02"), QuotedAs: msg.QuotedAsRate,
			SizeIncreaseKeepsPriority: true, Required: true, Starts: march,
		}, {
			Symbol: "GOLD", Product: "GOLD", Tick: unit.Step{Mantissa: 1, Exponent: -1}, Lot: unit.Step{Mantissa: 1},
			ContractSize: *dec("1"), MarginRate: *dec("1"),
		}, {
			Symbol: "OIL-H40", Product: "OIL", Tick: cent, Lot: ten, ContractSize: one, MarginRate: one, Expires: march, OpeningPrice: dec("71.5"),
		}, {
			Symbol: "OIL-M40", Product: "OIL", Tick: cent, Lot: ten, ContractSize: one, MarginRate: one, Expires: june,
		}, {
			Symbol: "OIL-H40-M40", Product: "OIL", Tick: cent, Lot: ten, ContractSize: one, MarginRate: one, Expires: march, Near: "OIL-H40", Far: "OIL-M40",
		}, {
			Listing: monthly, Product: "XBT", Tick: unit.Step{Mantissa: 5, Exponent: -1}, Lot: unitStep, ContractSize: one, MarginRate: one,
			MinPrice: dec("0.5"), MinPriceTicks: 1,
		}},
		Rules: []Rules{{
			Product: "CHF", Lot: unit.Step{Mantissa: 5, Exponent: 2}, Currency: "CHF", GoodTill: GoodTill{true, true},
			Deals: DealRules{
				BlockSize: dec("50000000"), BlockDelay: 30 * time.Minute, CoreLegs: 1, BustRange: *dec("0.1"), BustBasis: msg.BustBasisPrevious,
				UPI: "QZEXAMPLE001", Underlier: "CHF-SARON", AssetClass: msg.AssetClassRates,
			},
		}, {
			Product: "GOLD", Lot: unitStep, Currency: "CHF", GoodTill: GoodTill{true, true}, Deals: DealRules{BlockDelay: 15 * time.Minute, BustRange: *dec("0.05")},
		}, {
			Product: "OIL", Lot: ten, Currency: "USD", Clearing: msg.ClearingCleared, Deals: DealRules{BlockDelay: 15 * time.Minute},
			Hours: Hours{msg.SetHours{
				PreOpen: 17*hour + 45*minute, Opens: 18 * hour, Closes: 17 * hour, WindowStart: 14*hour + 28*minute, WindowEnd: 14*hour + 30*minute,
				TimeZone: newYork, Calendar: msg.NameOf("new-york"), Weekdays: calendar.MondayToFriday,
			}, []msg.SetHoursHoliday{{Date: calendar.DateOf(2039, 12, 23)}}},
			CarryRate: *dec("0.045"), Halts: []Halt{{*dec("0.07"), 2 * time.Minute}, {*dec("0.13"), 15 * time.Minute}}, ReopenAuction: true,
			PriceBand: Distance{*dec("1.25"), false}, DailyLimit: Distance{*dec("0.2"), true},
			WorkUp: 10 * time.Second, CrossExposure: 5 * time.Second, GoodTill: GoodTill{Date: true}, CancelOnDisconnect: true,
			PositionLimit: Size{*dec("60000"), 6000}, PrimaryLimit: Size{*dec("30000"), 3000}, Reportable: Size{*dec("350"), 35}, Accountability: Size{*dec("10000"), 1000},
		}, {
			Product: "XBT", Lot: unitStep, Currency: "USD", Clearing: msg.ClearingUncleared, CrossExposure: 5 * time.Second,
			Deals: DealRules{BlockDelay: 15 * time.Minute, BustRange: *dec("0.05"), CoreLegs: 2, Underlier: "XBT-USD", AssetClass: msg.AssetClassCommodity},
			Hours: Hours{SetHours: msg.SetHours{
				PreOpen: 9 * hour, Opens: 9 * hour, Closes: 17 * hour, WindowStart: 16*hour + 15*minute, WindowEnd: 16*hour + 30*minute,
				TimeZone: newYork, Calendar: msg.NameOf("new-york"), Weekdays: calendar.MondayToFriday,
			}},
			PositionLimit: Size{*dec("55000"), 55000}, PrimaryLimit: Size{*dec("15000"), 15000}, Reportable: Size{*dec("25"), 25},
		}},
		Firms: []Firm{{
			Name: "NORD", Group: "NORD-HOLDING", Eligible: true, VenueAgreement: true, Agreements: []string{"CLEARCO"}, Adviser: true, MayBunch: true,
			LEI: "EXAMPLE00NORD0000053", Entity: msg.EntityDealer, USPerson: true,
		}, {Name: "CLEARCO", Suspended: true}},
		Accounts: []Account{
			{
				Name: "N1", Firm: "NORD", Owner: "Müller", Controller: "Müller", ClearingFirm: "CLEARCO", Broker: "CLEARCO", Bunched: true,
				CreditLimit: dec("750000.5"), MaxOrderValue: dec("100000"), CTI: 2, Origin: OriginHouse,
			},
			{
				Name: "N2", Firm: "NORD", Owner: "N2", Controller: "Keller", SettlementAgent: "CLEARCO", PrimeBroker: "CLEARCO", Suspended: true,
				Allowances: []Allowance{{"OIL", Size{*dec("200"), 20}}, {Product: "GOLD"}}, UnlimitedCredit: true, MaxOpenOrders: 40, CTI: 4,
			},
			{Name: "C1", Firm: "CLEARCO", Owner: "C1", Controller: "C1", CTI: 4},
		},
		Users: []User{{
			Name: "nina", Role: msg.RoleTrader, Firm: "NORD", Accounts: []string{"N1", "N2"},
			SecretSHA256: sum("nina-test-secret"), BinaryLogin: "NINA", BinaryPasswordSHA256: sum("NINAPASS"),
			GoodTill: true, MessageRate: 100, Sources: []netip.Prefix{netip.MustParsePrefix("127.0.0.2/32")},
		}, {
			Name: "carl", Role: msg.RoleClearing, Suspended: true, Firm: "CLEARCO",
			SecretSHA256: sum("carl-test-secret"), BinaryLogin: "CARL", BinaryPasswordSHA256: sum("CARLPASS"), CancelOnDisconnect: true,
		}},
	})
}

func TestKeysLeftOutTakeTheirDefaults(t *testing.T) { wantFile(t, "[venue]", new(Default())) }

func TestEveryKeyIsInTheReference(t *testing.T) {
	page := string(must(os.ReadFile("../../docs/venue-file.md"))) + string(must(os.ReadFile("../../docs/tuning.md")))
	var d decoder
	f := &d.file
	for _, keys := range [][]key{
		d.keys(), f.Venue.keys(&d), new(Node).keys(&d), f.Listen.keys(), f.Limits.keys(), f.Journal.keys(), f.Tuning.keys(), f.Sessions.keys(), f.TLS.keys(), f.Feed.keys(),
		new(Product).keys(&d), new(Halt).keys(), new(House).keys(), new(Firm).keys(&d), new(Account).keys(&d), new(User).keys(&d),
	} {
		for _, k := range keys {
			if !regexp.MustCompile("`\\[*" + k.name + "\\]*`").MatchString(page) {
				t.Errorf("%s is not documented", k.name)
			}
		}
	}
}

func TestFileReadsTheSameHoweverItWasSaved(t *testing.T) {
	for name, c := range map[string]struct {
		encoding encoding.Encoding
		newline  string
	}{
		"marked UTF-8": {unicode.UTF8BOM, "\r\n"},
		"UTF-16":       {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "\r\n"},
		"bare UTF-16":  {unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\n"},
		"old Mac":      {unicode.UTF8, "\r"},
		"code page":    {charmap.Windows1252, "\r\n"},
	} {
		t.Run(name, func(t *testing.T) {
			want := must(parse(fixture()))
			if c.encoding == charmap.Windows1252 {
				want.Warnings = []string{"venue.toml is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8"}
			}
			wantFile(t, must(c.encoding.NewEncoder().String(strings.ReplaceAll(fixture(), "\n", c.newline))), want)
		})
	}
}

func TestOtherSpellingsMeanTheSame(t *testing.T) {
	for plain, other := range map[string]string{
		`"memory"`: `" MEMORY "`, `"unlimited"`: `"Unlimited"`, `"trader"`: `'Trader'`,
		`"0.0025"`: `25e-4`, `"750000.5"`: `750_000.50`, `"500"`: `0x1f4`, `"-1.5"`: `-1.5`,
		`"8MiB"`: `8_388_608`, `"1.5GiB"`: `"1536 mib"`, `"250ms"`: `"0.25 S"`, `"50us"`: `"50µs"`,
		`:00-04:00"`: `:00-0400"`, `20T18:30:00Z`: `20 18:30:00z`, `"4.5%"`: `0.045`, `"7%"`: `"7 %"`, `"18:00-17:00"`: `"18:00 – 17:00"`,
		`"17:45"`: `17:45:00`, `["2039-12-23"]`: `[2039-12-23]`, `["mon-thu", "fri"]`: `"Monday-Friday"`, `"USD"`: `"usd"`,
		`= 2000`: `= "2000"`, `= false`: `= "False"`, `"CLEARCO"`: `"CLEARCO "`,
	} {
		t.Run(other, func(t *testing.T) {
			if !strings.Contains(fixture(), plain) {
				t.Fatalf("the fixture has no %s", plain)
			}
			wantFile(t, strings.Replace(fixture(), plain, other, 1), must(parse(fixture())))
		})
	}
}

func TestPlainNumbersKeepDigitsThatAFloatWouldLose(t *testing.T) {
	const amount = "99999999999999999999.999999999999999999"
	f := must(parse(`firms = [{name = "F"}]` + "\n" + `accounts = [{name = "A", firm = "F", credit_limit = ` + amount + `}]`))
	if got := f.Accounts[0].CreditLimit.String(); got != amount {
		t.Errorf("read %s", got)
	}
}

func TestDottedKeysAndInlineTablesInAnyOrderAreTables(t *testing.T) {
	wantFile(t, `venue.ack = "memory"
accounts = [{firm = "F", name = "A"}]
firms = [{name = "F"}]
listen = {fix = "off", http = ":0", binary = ":0"}`,
		must(parse("[venue]\nack='memory'\n[listen]\nhttp=':0'\nbinary=':0'\n[[firms]]\nname='F'\n[[accounts]]\nname='A'\nfirm='F'")))
}

func manyAccounts(count int) string {
	var text strings.Builder
	text.WriteString("[[firms]]\nname = \"F\"\n")
	for i := range count {
		fmt.Fprintf(&text, "[[accounts]]\nname = \"A%d\"\nfirm = \"F\"\ncredit_limit = \"%d.5\"\n", i, i)
	}
	return text.String()
}

func TestTenThousandAccountsLoad(t *testing.T) {
	if f := must(parse(manyAccounts(10_000))); len(f.Accounts) != 10_000 {
		t.Errorf("%d accounts", len(f.Accounts))
	}
}

func BenchmarkTenThousandAccounts(b *testing.B) {
	text := manyAccounts(10_000)
	for b.Loop() {
		must(parse(text))
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestOversizedFileIsRefusedWithoutReadingItAll(t *testing.T) {
	if _, err := Parse("big.toml", endless{}); err == nil || !strings.Contains(err.Error(), "big.toml: a venue file is at most 16 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestInitWritesAPrivateFileWithOnlyHashesAndNeverOverwrites(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "venue")
	path, secrets, err := Init(dir)
	if err != nil {
		t.Fatal(err)
	}
	if mode := must(os.Stat(path)).Mode().Perm(); mode != 0o600 {
		t.Errorf("mode %o", mode)
	}
	text, f := string(must(os.ReadFile(path))), must(Load(path))
	if len(f.Users) != len(secrets) {
		t.Fatalf("%d users and %d secrets", len(f.Users), len(secrets))
	}
	for i, s := range secrets {
		if u := f.Users[i]; u.Name != s.User || u.Role != s.Role || u.SecretSHA256 != sum(s.Secret) || strings.Contains(text, s.Secret) {
			t.Errorf("%+v is stored as %+v", s, u)
		}
	}
	if _, _, err := Init(dir); !errors.Is(err, fs.ErrExist) || string(must(os.ReadFile(path))) != text {
		t.Errorf("a second Init gave %v", err)
	}
	if _, others, err := Init(t.TempDir()); err != nil || others[0] == secrets[0] {
		t.Errorf("another venue got %v, %v", others, err)
	}
}

func TestInitsCommentsShowTheRealDefaults(t *testing.T) {
	path, _, err := Init(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	text := string(must(os.ReadFile(path)))
	setting := regexp.MustCompile(`(?m)^# (\w+ = )`)
	must(parse(setting.ReplaceAllString(text, "$1")))

	want := must(Load(path))
	want.Journal.SegmentSize = 64 << 20
	withoutExamples := regexp.MustCompile(`.*# example.*`).ReplaceAllString(text, "")
	wantFile(t, setting.ReplaceAllString(withoutExamples, "$1"), want)
}

func FuzzParseLoadsOrNamesTheLine(f *testing.F) {
	f.Add(fixture())
	for _, m := range mistakes {
		f.Add(m.text)
	}
	placed := regexp.MustCompile(`^venue.toml line [1-9][0-9]*: .+$`)
	f.Fuzz(func(t *testing.T, text string) {
		_, err := parse(text)
		plain, _, textErr := readText(strings.NewReader(text))
		if textErr != nil {
			return
		}
		if err != nil && !placed.MatchString(err.Error()) {
			t.Errorf("not one line with a place: %q", err)
		}
		var document map[string]any
		if tomlErr := toml.Unmarshal(plain, &document); tomlErr == nil {
			if _, err := parseTree(plain); err != nil {
				t.Errorf("valid TOML was refused: %v", err)
			}
		}
	})
}
