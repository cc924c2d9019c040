package config_test

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/config"
)

func TestSwapReportsGoToExactlyOnePlaceAndErrorsShowNoSecret(t *testing.T) {
	const url = "url = 'https://127.0.0.1/in'\n"
	for table, want := range map[string]string{
		"batch = 5":                          "either url or folder",
		url + "folder = 'out'":               "either url or folder",
		"folder = 'out'\ntoken = 'hush'":     "go with url",
		"url = '127.0.0.1/?hush'":            `begins with "https://"`,
		"url = 'https://me:hush@127.0.0.1/'": "set token instead",
		url + "token = 'hush hush'":          "no spaces",
		url + "batch = 0":                    "from 1 to 100000",
	} {
		_, err := config.Parse("venue.toml", strings.NewReader("[swap_reports]\n"+table))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "venue.toml line ") || strings.Contains(err.Error(), "hush") {
			t.Errorf("%s: %v", table, err)
		}
	}
}
