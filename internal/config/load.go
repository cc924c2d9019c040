package config

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/internal/textfile"
)

const (
	// version is the newest form of the file that this build reads.
	version      = 1
	maxFileBytes = 16 << 20
)

// A File is a venue file that has passed every check. Lists keep the file's order.
type File struct {
	Venue      Venue
	Listen     Listen
	Sessions   Sessions
	TLS        TLS
	Feed       Feed
	Limits     Limits
	TimeLimits TimeLimits
	Journal    Journal
	Register   Register
	Tuning     Tuning
	House      *House // nil unless the file has [clearing]

	SwapReports SwapReports

	Nodes    []Node // none for a lone venue
	Products []Product
	Rules    []Rules // one for each product that Products name
	Firms    []Firm
	Accounts []Account
	Users    []User

	// Warnings say what had to be guessed. The caller shows them.
	Warnings []string
}

// KeepsTime reports whether the venue clears, or any product has hours, a settlement window or a template.
func (f *File) KeepsTime() bool {
	return f.House != nil || slices.ContainsFunc(f.Rules, func(r Rules) bool { return r.Hours.Given() }) ||
		slices.ContainsFunc(f.Products, func(p Product) bool { return p.Listing != nil })
}

// Load reads the venue file at path.
func Load(path string) (*File, error) {
	r, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the venue file: %w; check the path, or write one with `outcry init DIR`", err)
	}
	defer func() { _ = r.Close() }()
	f, err := Parse(path, r)
	if err == nil {
		resolve(filepath.Dir(path), &f.TLS.Certificate, &f.TLS.Key, &f.SwapReports.CA, &f.SwapReports.Folder)
	}
	return f, err
}

// Parse reads a venue file that its errors call name. It stops at the first mistake.
func Parse(name string, r io.Reader) (*File, error) {
	text, legacy, err := readText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	d := decoder{file: Default(), legacy: legacy, seen: map[identity]int{}, names: map[kind][]string{}, sheets: map[string]*ruleSheet{}}
	if err := d.decode(text); err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	if legacy {
		d.file.Warnings = append(d.file.Warnings, name+" is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	file := d.file // a copy, so that the decoder's indexes can be collected
	return &file, nil
}

// readText returns the file as UTF-8 with plain line feeds.
func readText(r io.Reader) (text []byte, legacy bool, err error) {
	raw, err := readBounded(r)
	if err != nil {
		return nil, false, err
	}
	decoded, err := textfile.Open(bytes.NewReader(raw))
	if err != nil {
		return nil, false, err
	}
	defer func() { _ = decoded.Close() }()
	if text, err = readBounded(decoded); err != nil {
		return nil, false, err
	}
	text = bytes.TrimSuffix(text, []byte("\x1a")) // the end-of-file mark of old Windows tools
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), decoded.Legacy(), nil
}

func readBounded(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("a venue file is at most %d MiB and this is larger; check that it is the right file", maxFileBytes>>20)
	}
	return data, err
}

// A decoder fills a File. Every error it returns is a *lineError.
type decoder struct {
	file   File
	legacy bool

	seen       map[identity]int // the line on which each was first given
	names      map[kind][]string
	references []reference

	sheets       map[string]*ruleSheet // by product
	productNames []string              // in the order of the file
}

func (d *decoder) decode(text []byte) error {
	root, err := parseTree(text)
	if err != nil {
		return err
	}
	// An empty file is far more often a failed copy than a wish to disable everyone.
	if len(root.children) == 0 {
		return &lineError{1, "the file has no settings; restore it, or write one with `outcry init DIR`"}
	}
	// The version comes first, since a newer file would fail on its new keys.
	if v := root.member("version"); v != nil {
		if err := readVersion(v); err != nil {
			return v.refuse(err)
		}
	}
	if err := readTable(root, d.keys()); err != nil {
		return err
	}
	for _, check := range []func(root *value) error{
		d.checkReferences, d.checkTradersAccounts, d.checkBunching, d.checkLimits,
		d.checkSpreads, d.checkListings, d.checkRules, d.checkTerms, d.checkAllowances, d.checkNodes,
	} {
		if err := check(root); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) keys() []key {
	f := &d.file
	return []key{
		optional("version", readVersion),
		optional("venue", table(f.Venue.keys(d))),
		optional("listen", f.Listen.read),
		optional("sessions", table(f.Sessions.keys())),
		optional("tls", table(f.TLS.keys())),
		optional("feed", table(f.Feed.keys())),
		optional("limits", table(f.Limits.keys())),
		optional("time_limits", table(f.TimeLimits.keys())),
		optional("journal", table(f.Journal.keys())),
		optional("register", table(f.Register.keys())),
		optional("tuning", table(f.Tuning.keys())),
		optional("swap_reports", f.SwapReports.read),
		optional("clearing", d.readHouse),
		optional("nodes", tables(d.readNode)),
		optional("products", tables(d.readProduct)),
		optional("firms", tables(d.readFirm)),
		optional("accounts", tables(d.readAccount)),
		optional("users", tables(d.readUser)),
	}
}

func readVersion(v *value) error {
	var given int64
	if err := whole(&given, 1, math.MaxInt64)(v); err != nil {
		return fmt.Errorf("write version = %d, or leave it out", version)
	}
	if given > version {
		return fmt.Errorf("this Outcry reads venue files up to version %d; upgrade it", version)
	}
	return nil
}

// resolve starts each relative path at dir.
func resolve(dir string, paths ...*string) {
	for _, p := range paths {
		if *p != "" && !filepath.IsAbs(*p) {
			*p = filepath.Join(dir, *p)
		}
	}
}
