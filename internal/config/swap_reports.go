package config

import (
	"errors"
	"net/url"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"
)

// SwapReports is the [swap_reports] table. It has a URL or a Folder, or else is absent and all zero.
type SwapReports struct {
	URL, Token string
	CA, Folder string // paths
	Batch      int    // reports

	Every, Timeout, MaxRetry time.Duration
}

func (s *SwapReports) read(t *value) error {
	*s = SwapReports{Batch: 1000, Every: time.Second, Timeout: 10 * time.Second, MaxRetry: 30 * time.Second}
	err := readTable(t, []key{
		optional("url", s.readURL),
		optional("token", s.readToken),
		optional("ca", path(&s.CA)),
		optional("folder", path(&s.Folder)),
		optional("batch", whole(&s.Batch, 1, 100_000)),
		optional("every", duration(&s.Every, 0)),
		optional("timeout", duration(&s.Timeout, time.Millisecond)),
		optional("max_retry", duration(&s.MaxRetry, time.Millisecond)),
	})
	switch {
	case err != nil:
		return err
	case (s.URL == "") == (s.Folder == ""):
		return errors.New("give either url or folder, since reports go to one repository; to send none, remove the table")
	case s.Folder != "" && s.Token+s.CA != "":
		return errors.New("token and ca go with url, not with folder; remove them")
	}
	return nil
}

func (s *SwapReports) readURL(v *value) error {
	v.secret = true // it may hold one
	switch u, err := url.Parse(v.word()); {
	case err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "":
		return errors.New(`write an address in quotes that begins with "https://" or "http://"`)
	case u.User != nil:
		return errors.New("must not hold a user or password; set token instead")
	}
	s.URL = v.word()
	return nil
}

func (s *SwapReports) readToken(v *value) error {
	v.secret, s.Token = true, v.word()
	if v.kind != unstable.String || s.Token == "" || strings.ContainsFunc(s.Token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return errors.New("write the repository's token in quotes, in ASCII with no spaces")
	}
	return nil
}
