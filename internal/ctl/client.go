package ctl

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"
	"unicode"
)

// Options say how to reach a venue and how to print its answers.
type Options struct {
	URL        string
	Secret     string
	SecretFile string        // read in place of Secret, unless ""
	CA         string        // a PEM file to trust in place of the system's certificates, unless ""
	Key        string        // the write's Idempotency-Key; "" makes one up
	Retry      time.Duration // how long to keep trying after a failure that may pass

	JSON   bool
	Out    io.Writer
	Redraw bool // Out is a terminal
	Warn   func(string)
}

// A Client runs one command. It has one key, and so may make one write.
type Client struct {
	options Options
	given   string // options.URL moves to a cluster's leader
	http    http.Client
}

const (
	connectTimeout = 10 * time.Second
	// silenceTimeout is several times the gap between a stream's keep-alives.
	silenceTimeout = 30 * time.Second
)

// New checks the options and reads the files that they name. It does not connect.
func New(o Options) (_ *Client, err error) {
	base, err := url.Parse(o.URL)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Host == "" || base.User != nil || strings.ContainsAny(o.URL, "?#") {
		return nil, errors.New("--url or OUTCRY_URL must look like http://HOST:PORT or https://HOST:PORT, with no secret or query in it")
	}
	if o.CA != "" && base.Scheme != "https" {
		return nil, fmt.Errorf("--ca is given, but %s does not use TLS; write https://", o.URL)
	}
	o.URL, o.Key = strings.TrimRight(o.URL, "/"), cmp.Or(o.Key, rand.Text())
	if strings.ContainsFunc(o.Key, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, fmt.Errorf("--key %q must be ASCII with no spaces", o.Key)
	}
	if o.Secret, err = o.secret(); err != nil {
		return nil, err
	}
	roots, err := trusted(o.CA)
	if err != nil {
		return nil, err
	}
	return &Client{o, o.URL, http.Client{
		// With no connection reused, net/http never resends by itself.
		Transport: &http.Transport{
			DialContext: (&net.Dialer{Timeout: connectTimeout}).DialContext, DisableKeepAlives: true, DisableCompression: true,
			TLSClientConfig: &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}, TLSHandshakeTimeout: connectTimeout,
		},
		// A redirect could turn a write into a read, or take the secret elsewhere.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

func (o *Options) secret() (string, error) {
	secret := o.Secret
	if o.SecretFile != "" {
		text, err := os.ReadFile(o.SecretFile)
		if err != nil {
			return "", fmt.Errorf("--secret-file: %w", err)
		}
		secret = string(bytes.TrimPrefix(text, []byte("\uFEFF")))
	}
	switch secret = strings.TrimSpace(secret); {
	case secret == "":
		return "", errors.New("there is no secret; set OUTCRY_SECRET, or name a file that holds it with --secret-file")
	case strings.ContainsFunc(secret, unicode.IsControl):
		return "", errors.New("the secret has several lines or a control character; give it alone, on one line")
	}
	return secret, nil
}

// trusted returns nil for the system's certificates.
func trusted(path string) (*x509.CertPool, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("--ca: %w", err)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(text) {
		return nil, fmt.Errorf("--ca %s holds no certificate; give a PEM file", path)
	}
	return roots, nil
}
