package main

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
)

type checkCmd struct {
	File   string `arg:"" optional:"" help:"Venue file."`
	Config string `placeholder:"FILE" help:"The same."`
}

func (*checkCmd) Help() string {
	return "It loads the file into a venue in memory, as serve would, but opens no port and writes nothing.\n\n" + shown("check venue/venue.toml")
}

func (c *checkCmd) Validate() error {
	if (c.File == "") == (c.Config == "") {
		return errors.New("name one venue file, as in: outcry check venue.toml")
	}
	return nil
}

func (c *checkCmd) Run() error {
	path := c.File + c.Config
	file, err := loadVenueFile(path, warn)
	if err != nil {
		return err
	}
	_, err = gate.New(file) // reads the certificate
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	loaded, err := tryOut(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, text := range doubts(file) {
		warn(text)
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "ok: %s\n", path)
	for _, line := range slices.Concat(describeVenue(file, loaded), describeProducts(file, loaded.names), describePeople(file)) {
		fmt.Fprintln(out, line)
	}
	return out.Flush()
}

// doubts lists what is allowed but seldom meant.
func doubts(f *config.File) (list []string) {
	var idle []string
	for _, a := range f.Accounts {
		if a.CreditLimit == nil && !a.UnlimitedCredit {
			idle = append(idle, a.Name)
		}
	}
	if idle != nil {
		list = append(list, "these accounts cannot trade until they are given a credit_limit: "+some(idle))
	}
	if len(f.Products) == 0 {
		list = append(list, "there are no [[products]], so nothing can trade")
	}
	if !slices.ContainsFunc(f.Users, func(u config.User) bool { return u.Role == msg.RoleOperator }) {
		list = append(list, "no user is an operator, so nobody can halt a product or add a participant")
	}
	listens := []config.Listen{f.Listen}
	for i, n := range f.Nodes {
		listens = append(listens[:i], n.Listen)
	}
	for _, l := range listens {
		for which, address := range []string{config.ListenerHTTP: l.HTTP, config.ListenerBinary: l.Binary, config.ListenerFIX: l.FIX, config.ListenerFeedSnapshot: l.FeedSnapshot} {
			name, _, _ := net.SplitHostPort(address)
			if address != "" && name != "localhost" && !net.ParseIP(name).IsLoopback() && !f.TLS.Covers(config.Listener(which)) {
				list = append(list, fmt.Sprintf("%v on %s faces the network without [tls], so secrets cross it in the clear", config.Listener(which), address))
			}
		}
	}
	return list
}

// some lists the first few names.
func some(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

func describeListeners(l config.Listen) string {
	text := "http " + l.HTTP
	for _, other := range [][2]string{{"binary", l.Binary}, {"fix", l.FIX}, {"feed_snapshot", l.FeedSnapshot}, {"feed_requests", l.FeedRequests}} {
		if other[1] != "" {
			text += fmt.Sprintf(", %s %s", other[0], other[1])
		}
	}
	return text
}

func describeVenue(f *config.File, loaded dryRun) []string {
	v := &f.Venue
	lines := []string{fmt.Sprintf("venue\t%s, in %s and %v; ack %v, on_restart %v", v.Name, v.Currency, v.TimeZone, v.Ack, v.OnRestart)}
	if len(f.Nodes) == 0 {
		lines = append(lines, "listens\t"+describeListeners(f.Listen))
	}
	for _, n := range f.Nodes {
		lines = append(lines, fmt.Sprintf("node %d\tpeer %s, %s", n.ID, n.Peer, describeListeners(n.Listen)))
	}
	if f.TLS.Certificate != "" {
		lines = append(lines, "tls\t"+f.TLS.Certificate)
	}
	for _, to := range f.Feed.SendTo {
		lines = append(lines, fmt.Sprint("feed to\t", to))
	}
	_, settings, _ := strings.Cut(strings.TrimSpace(f.Tuning.TOML()), "\n")
	return append(lines,
		fmt.Sprintf("arenas\t%d MiB, for %d orders on %d price levels", (loaded.arenaBytes+1<<20-1)>>20, f.Limits.Orders, f.Limits.Levels),
		"tuning\t"+strings.ReplaceAll(settings, "\n", ", "))
}

func describeProducts(f *config.File, names *directory.Directory) (lines []string) {
	symbols := map[string][]string{}
	for _, c := range names.Contracts.All() {
		symbols[c.ProductName.String()] = append(symbols[c.ProductName.String()], c.Name)
	}
	for i := range f.Rules {
		r := &f.Rules[i]
		listed := symbols[r.Product]
		lines = append(lines, fmt.Sprintf("product\t%s: %s (%s); %s", r.Product, count(len(listed), "contract", "contracts"), some(listed), describeRules(r)))
	}
	return lines
}

func describeRules(r *config.Rules) string {
	text := "always open"
	if h := &r.Hours; h.Given() && h.AlwaysOpen != msg.BoolTrue {
		text = fmt.Sprintf("open %s %s", calendar.FormatRange(h.Opens, h.Closes), h.TimeZone.String())
	}
	for _, rule := range []struct {
		name string
		set  bool
	}{
		{"halts", len(r.Halts) > 0}, {"price_band", r.PriceBand.Amount.Sign() != 0}, {"daily_limit", r.DailyLimit.Amount.Sign() != 0},
		{"workup", r.WorkUp > 0}, {"position_limit", r.PositionLimit.Lots > 0}, {"primary_limit", r.PrimaryLimit.Lots > 0},
	} {
		if rule.set {
			text += ", " + rule.name
		}
	}
	return text
}

func describePeople(f *config.File) []string {
	var firms, accounts, roles []string
	for _, firm := range f.Firms {
		firms = append(firms, firm.Name)
	}
	for _, a := range f.Accounts {
		accounts = append(accounts, a.Name)
	}
	users := map[string][]string{}
	for _, u := range f.Users {
		role := u.Role.String()
		if users[role] == nil {
			roles = append(roles, role)
		}
		users[role] = append(users[role], u.Name)
	}
	lines := []string{"firms\t" + some(firms), "accounts\t" + some(accounts)}
	for _, role := range roles {
		lines = append(lines, fmt.Sprintf("users\t%s: %s", role, some(users[role])))
	}
	return lines
}
