package config

import (
	"fmt"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"
)

// list reads an array that is not empty, since an empty one could mean all or none.
func list[T any](dst *[]T, read func(*T) reader) reader {
	const most = MaxSources // the longest of the lists read this way
	return func(array *value) error {
		if array.kind != unstable.Array || len(array.children) == 0 || len(array.children) > most {
			return fmt.Errorf("list from 1 to %d values in square brackets, or leave it out", most)
		}
		return readEach(array, func(v *value) error {
			*dst = append(*dst, *new(T))
			return read(&(*dst)[len(*dst)-1])(v)
		})
	}
}

func parsedList[T any](dst *T, parse func([]string) (T, error)) reader {
	return func(v *value) (err error) {
		*dst, err = parse(v.words())
		return err
	}
}

// words returns the text of each element of a list. Anything else is a list of one.
func (v *value) words() (texts []string) {
	if v.kind != unstable.Array {
		return []string{v.word()}
	}
	for _, element := range v.children {
		texts = append(texts, element.word())
	}
	return texts
}

// tables reads each entry of a list of tables.
func tables(read reader) reader {
	return func(list *value) error {
		notTable := func(v *value) bool { return v.kind != unstable.Table }
		if list.kind != unstable.Array || slices.ContainsFunc(list.children, notTable) {
			return fmt.Errorf("must be a list of tables; start each entry with the line [[%s]], in double brackets", list.key)
		}
		return readEach(list, read)
	}
}

func readEach(list *value, read reader) error {
	for _, element := range list.children {
		if err := read(element); err != nil {
			return element.refuse(err)
		}
	}
	return nil
}
