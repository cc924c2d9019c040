package msg

import "strconv"

// A word is an enum value's name in lower case, and its description in the schema.
type word struct{ name, meaning string }

func wordAt(words []word, n int) word {
	if n < len(words) && words[n].name != "" {
		return words[n]
	}
	return word{name: strconv.Itoa(n)}
}

// Meaning says in a sentence what the reason stands for.
func (v Reason) Meaning() string { return wordAt(wordsOfReason, int(v)).meaning }

// BoolOf converts b.
func BoolOf(b bool) Bool {
	if b {
		return BoolTrue
	}
	return BoolFalse
}

// Opposite returns the other of SideBuy and SideSell.
func (v Side) Opposite() Side { return SideBuy + SideSell - v }
