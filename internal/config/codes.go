package config

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/outcry/outcry/internal/msg"
)

var codePattern = regexp.MustCompile(`^[A-Za-z0-9]*$`)

// code reads letters and digits, in upper case.
func code(dst *string, shortest, longest int) reader {
	return func(v *value) (err error) {
		if v.kind != unstable.String {
			return errNotText
		}
		*dst, err = parseCode(v.word(), shortest, longest)
		return err
	}
}

func parseCode(text string, shortest, longest int) (string, error) {
	switch {
	case codePattern.MatchString(text) && shortest <= len(text) && len(text) <= longest:
		return strings.ToUpper(text), nil
	case shortest == longest:
		return "", fmt.Errorf("must be %d letters and digits", longest)
	}
	return "", fmt.Errorf("must be %d to %d letters and digits", shortest, longest)
}

// lei reads a legal entity identifier. Wrong check digits only earn a warning, since test venues make theirs up.
func (d *decoder) lei(dst *string) reader {
	return func(v *value) error {
		if err := code(dst, len(msg.LEI{}), len(msg.LEI{}))(v); err != nil {
			return err
		}
		remainder := 0 // ISO 7064 MOD 97-10, with A as 10
		for _, c := range *dst {
			if c <= '9' {
				remainder = (remainder*10 + int(c-'0')) % 97
			} else {
				remainder = (remainder*100 + int(c-'A') + 10) % 97
			}
		}
		if remainder != 1 {
			d.file.Warnings = append(d.file.Warnings, v.refuse(errors.New("its check digits are wrong; look for a typing mistake")).Error())
		}
		return nil
	}
}

var currencyPattern = regexp.MustCompile(`^[A-Z0-9]{3,4}$`)

func currency(dst *string) reader {
	return func(v *value) error {
		if *dst = strings.ToUpper(v.word()); !currencyPattern.MatchString(*dst) {
			return errors.New(`write a code of 3 or 4 letters, such as "USD"`)
		}
		return nil
	}
}
