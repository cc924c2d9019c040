package sheet

import (
	"fmt"
	"slices"
)

// Compare gives a row for each cell that is in both lists of tables, with its old value, its new one, and the change.
func Compare(before, after []Table) (compared []Table) {
	type place struct{ title, row, column string }
	old := map[place]float64{}
	for _, t := range before {
		for _, row := range t.Rows {
			for i, cell := range row.Cells {
				old[place{t.Title, row.Name, t.Columns[i]}] = cell
			}
		}
	}
	for _, t := range after {
		out := Table{Title: t.Title, Columns: []string{"old", "new"}}
		for _, row := range t.Rows {
			for i, cell := range row.Cells {
				if was, found := old[place{t.Title, row.Name, t.Columns[i]}]; found && (t.Compared == nil || slices.Contains(t.Compared, t.Columns[i])) {
					out.Add(row.Name+": "+t.Columns[i], change(was, cell), was, cell)
				}
			}
		}
		if out.Rows != nil {
			compared = append(compared, out)
		}
	}
	return compared
}

func change(was, is float64) string {
	switch {
	case was == is:
		return "same"
	case was == 0:
		return ""
	case is > 2*was:
		return Number(is/was) + " ×"
	}
	return fmt.Sprintf("%+.1f%%", 100*(is/was-1))
}
