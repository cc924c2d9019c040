package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A Page is Markdown text, or a section of it.
type Page struct{ Path, Text string }

var (
	fence   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	heading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	span    = regexp.MustCompile("`([^`]+)`")
	link    = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	dropped = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// Read returns one page.
func Read(t *testing.T, path string) Page {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Page{path, string(text)}
}

// All returns the README of the repository at root, and then each page of its docs.
func All(t *testing.T, root string) []Page {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no pages under %s: %v", root, err)
	}
	pages := []Page{Read(t, filepath.Join(root, "README.md"))}
	for _, path := range paths {
		pages = append(pages, Read(t, path))
	}
	return pages
}

// Section returns what lies between a second-level heading and the next.
func (p Page) Section(t *testing.T, title string) Page {
	t.Helper()
	_, text, found := strings.Cut(p.Text, "\n## "+title+"\n")
	if !found {
		t.Fatalf("%s has no section %q", p.Path, title)
	}
	text, _, _ = strings.Cut(text, "\n## ")
	return Page{p.Path, text}
}

// Blocks returns the text of each fenced block in any of the languages. A block that names none has "".
func (p Page) Blocks(languages ...string) (texts []string) {
	for _, m := range fence.FindAllStringSubmatch(p.Text, -1) {
		if slices.Contains(languages, m[1]) {
			texts = append(texts, m[2])
		}
	}
	return texts
}

// Spans returns the code that is set in lines of prose and in tables.
func (p Page) Spans() []string { return p.inProse(span) }

// Links returns the target of each link and image.
func (p Page) Links() []string { return p.inProse(link) }

// Anchors returns the fragment that GitHub gives each heading, less the number that it adds to a repeat.
func (p Page) Anchors() []string {
	anchors := p.inProse(heading)
	for i, title := range anchors {
		anchors[i] = strings.ReplaceAll(dropped.ReplaceAllString(strings.ToLower(title), ""), " ", "-")
	}
	return anchors
}

func (p Page) inProse(pattern *regexp.Regexp) (found []string) {
	for _, m := range pattern.FindAllStringSubmatch(fence.ReplaceAllString(p.Text, ""), -1) {
		found = append(found, m[1])
	}
	return found
}
