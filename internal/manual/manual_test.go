package manual_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/manual"
)

const root = "../.."

func TestEveryLinkLeadsToAFileAndAHeading(t *testing.T) {
	for _, page := range manual.All(t, root) {
		for _, link := range page.Links() {
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := page.Path
			if file != "" {
				target = filepath.Join(filepath.Dir(page.Path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page.Path, err)
			} else if anchor != "" && !slices.Contains(manual.Read(t, target).Anchors(), anchor) {
				t.Errorf("%s: no heading for %s", page.Path, link)
			}
		}
	}
}

func TestEverySourcePathThatAPageNamesExists(t *testing.T) {
	source := regexp.MustCompile(`^(bench|cmd|gateway|internal|risk|journal/(cluster|internal|testdata))/[\w./-]+$`)
	for _, page := range manual.All(t, root) {
		for _, span := range page.Spans() {
			if _, err := os.Stat(filepath.Join(root, span)); err != nil && source.MatchString(span) {
				t.Errorf("%s: %v", page.Path, err)
			}
		}
	}
}

func TestTheREADMEListsEveryPage(t *testing.T) {
	pages := manual.All(t, root)
	listed := pages[0].Section(t, "Documentation").Links()
	for _, page := range pages[1:] {
		if name := "docs/" + filepath.Base(page.Path); !slices.Contains(listed, name) {
			t.Errorf("%s is not listed", name)
		}
	}
}

func TestEveryVenueFileExampleLoads(t *testing.T) {
	loaded := 0
	for _, page := range manual.All(t, root) {
		for _, text := range page.Blocks("toml") {
			if _, err := config.Parse(page.Path, strings.NewReader(text)); err != nil {
				t.Errorf("%v, in:\n%s", err, text)
			}
			loaded++
		}
	}
	if loaded == 0 {
		t.Error("found no example")
	}
}

func TestTheTableOfLimitsHasTheVenueFilesDefaults(t *testing.T) {
	table, d := strings.ReplaceAll(manual.Read(t, root+"/docs/limits.md").Text, ",", ""), config.Default()
	for key, value := range map[string]string{
		"limits.orders": fmt.Sprint(d.Limits.Orders), "limits.levels": fmt.Sprint(d.Limits.Levels),
		"limits.contracts": fmt.Sprint(d.Limits.Contracts), "limits.accounts": fmt.Sprint(d.Limits.Accounts),
		"limits.positions": fmt.Sprint(d.Limits.Positions), "limits.protections": fmt.Sprint(d.Limits.Protections),
		"limits.deals": fmt.Sprint(d.Limits.Deals), "limits.idempotency_keys": fmt.Sprint(d.Limits.IdempotencyKeys),
		"sessions.connections": fmt.Sprint(d.Sessions.Connections), "sessions.failed_logins": fmt.Sprint(d.Sessions.FailedLogins),
		"sessions.max_frame": fmt.Sprint(d.Sessions.MaxFrame>>10, " KiB"), "sessions.backlog": fmt.Sprint(d.Sessions.Backlog>>20, " MiB"),
		"sessions.login_timeout":     fmt.Sprint(d.Sessions.LoginTimeout.Seconds(), " s"),
		"sessions.heartbeat_timeout": fmt.Sprint(d.Sessions.HeartbeatTimeout.Seconds(), " s"),
	} {
		if !regexp.MustCompile(`\| ` + value + `\b[^|]*\| ` + "`" + key + "`").MatchString(table) {
			t.Errorf("no row gives %s as %s", key, value)
		}
	}
}
