package unit

import "strings"

// Grouped puts commas between the thousands of a plain decimal, as in -1,250.5.
func Grouped(text string) string {
	whole, _, _ := strings.Cut(text, ".")
	sign := len(whole) - len(strings.TrimPrefix(whole, "-"))
	for at := len(whole) - 3; at > sign; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}
