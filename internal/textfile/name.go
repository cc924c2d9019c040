package textfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// CheckName accepts an id or name that is non-empty, valid UTF-8, free of control characters and
// at most maxBytes long. Its errors read well after the name of the field: "id" + " is empty".
func CheckName(text string, maxBytes int) error {
	if text == "" {
		return errors.New("is empty")
	}
	if len(text) > maxBytes {
		return fmt.Errorf("%s is %d bytes long; the limit is %d", Quote(text), len(text), maxBytes)
	}
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return checkCharacters(text)
		}
	}
	return nil
}

func checkCharacters(text string) error {
	if !utf8.ValidString(text) {
		return fmt.Errorf("%s is not valid UTF-8", Quote(text))
	}
	for _, r := range text {
		if unicode.IsControl(r) {
			return fmt.Errorf("%s holds the control character %U; remove it", Quote(text), r)
		}
	}
	return nil
}

// Quote shows typed text in a message: in quotes, escaped, and cut to a bounded length.
func Quote(text string) string {
	const shownBytes = 48
	if len(text) <= shownBytes {
		return strconv.Quote(text)
	}
	return strconv.Quote(strings.ToValidUTF8(text[:shownBytes], "")) + "..."
}
