package config

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/outcry/outcry/internal/textfile"
)

// A lineError is a mistake with its place. Parse puts the file's name before it.
type lineError struct {
	line    int
	message string
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %s", e.line, e.message) }

// refuse names v before the reason, unless the reason already has a place of its own.
func (v *value) refuse(reason error) error {
	if _, placed := errors.AsType[*lineError](reason); placed {
		return reason
	}
	subject := v.key
	switch quoted := textfile.Quote(v.text); {
	case v.secret || v.kind == unstable.Table || v.kind == unstable.Array:
	case v.kind == unstable.String || len(v.text) > len(quoted):
		subject += " = " + quoted
	default:
		subject += " = " + v.text
	}
	if v.implied {
		reason = fmt.Errorf("%w; it comes from the template, so give another here, or \"none\"", reason)
	}
	return &lineError{v.line, subject + ": " + reason.Error()}
}

func repeated(again, first *value, remedy string) error {
	return &lineError{again.line, fmt.Sprintf("%s is already given on line %d; %s", textfile.Quote(again.key), first.line, remedy)}
}

// nearest returns the first of the candidates that is fewest edits from text,
// ignoring letter case.
func nearest(text string, candidates []string) string {
	fold := func(s string) string { return strings.ToLower(s[:min(len(s), maxNameBytes)]) }
	best, fewest := "", maxNameBytes+1
	for _, candidate := range candidates {
		if edits := levenshtein.ComputeDistance(fold(text), fold(candidate)); edits < fewest {
			best, fewest = candidate, edits
		}
	}
	return best
}

var (
	assignedKey = regexp.MustCompile(`^\s*([a-z][a-z0-9_]{0,31})\s*=`)
	// quotedCharacter is how the parser cites its input, which may be a secret.
	quotedCharacter = regexp.MustCompile(`:? (but got )?U\+[0-9A-F]+( '.')?`)
)

// typingMistakes are tried in order on a line that is not TOML.
var typingMistakes = []struct {
	pattern *regexp.Regexp
	cause   string
}{
	{regexp.MustCompile(`^[^#]*[“”„‘’‚«»]`), `curly quotes, as word processors make, are not TOML; retype them as straight quotes (")`},
	{regexp.MustCompile(`^[^#]*[\x{a0}\x{2000}-\x{200f}\x{202f}\x{2060}\x{3000}\x{feff}]`), "this line holds a no-break space or an invisible character, as pasted text often does; retype it"},
	{regexp.MustCompile(`^[^#"']*=\s*[-+]?[0-9.]+,[0-9]`), commaAdvice},
	{regexp.MustCompile(`^[^#"']*=\s*(#|$)`), "the value is missing; give one, or remove the line"},
	{regexp.MustCompile(`^[^#"']*=\s*(?i:true|false|yes|no)\s*(#|$)`), booleanAdvice},
	{regexp.MustCompile(`^[^#"'\[{]*=[^#"'\[{]*(#|$)`), `the value is not a plain TOML number; put it in straight quotes (")`},
	{regexp.MustCompile(`^\s*(;|//)`), "comments start with #"},
	{regexp.MustCompile("^\\s*```"), "this is a Markdown code fence; remove it and its partner"},
}

// explain turns the parser's error into one that names the likely cause. It shows
// nothing of the line but its key.
func (b *treeBuilder) explain(err error) error {
	syntax, ok := errors.AsType[*unstable.ParserError](err)
	if !ok {
		return &lineError{1, err.Error()}
	}
	text, offset := b.parser.Data(), b.parser.Range(syntax.Highlight).Offset
	line, _, _ := bytes.Cut(text[bytes.LastIndexByte(text[:offset], '\n')+1:], []byte("\n"))
	const examinedBytes = 1 << 10
	line = line[:min(len(line), examinedBytes)]

	cause := quotedCharacter.ReplaceAllString(syntax.Message, "") + `; each line is a [table], a [[list]] entry or key = "value", with its quotes and brackets closed`
	for _, mistake := range typingMistakes {
		if mistake.pattern.Match(line) {
			cause = mistake.cause
			break
		}
	}
	if match := assignedKey.FindSubmatch(line); match != nil {
		cause = string(match[1]) + ": " + cause
	}
	return &lineError{b.lineAt(offset), cause}
}
