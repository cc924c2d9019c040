package config

import (
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A value is one node of the file. The library's decoder would lose the two things
// kept here: the line, and a number's exact source text.
type value struct {
	kind unstable.Kind // tables of every spelling are Table, and lists of them Array
	line int
	key  string // an element of a list has the list's key
	text string // a string's content, or another scalar's source

	children []*value          // a list's elements or a table's members, in file order
	byKey    map[string]*value // a table's members
	headed   bool              // made by a [header] or by [[headers]]
	implied  bool              // by a template, on whose line it stands
	secret   bool              // never shown in an error
}

// member returns a table's value for key, or nil.
func (v *value) member(key string) *value { return v.byKey[key] }

func (v *value) add(child *value) *value {
	if v.kind == unstable.Table {
		if v.byKey == nil {
			v.byKey = map[string]*value{}
		}
		v.byKey[child.key] = child
	}
	v.children = append(v.children, child)
	return child
}

// A treeBuilder nests the parser's flat run of headers and assignments.
type treeBuilder struct {
	parser   unstable.Parser
	newlines []int // their offsets; the parser would count from the top for every key
}

func parseTree(text []byte) (*value, error) {
	var b treeBuilder
	for offset, c := range text {
		if c == '\n' {
			b.newlines = append(b.newlines, offset)
		}
	}
	b.parser.Reset(text)
	root := &value{kind: unstable.Table, line: 1}
	current := root
	for b.parser.NextExpression() {
		var err error
		if node := b.parser.Expression(); node.Kind == unstable.KeyValue {
			err = b.assign(current, node)
		} else {
			current, err = b.open(root, node)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := b.parser.Error(); err != nil {
		return nil, b.explain(err)
	}
	return root, nil
}

func (b *treeBuilder) lineAt(offset uint32) int {
	before, _ := slices.BinarySearch(b.newlines, int(offset))
	return before + 1
}

// descend follows a dotted key. It returns the table that the last part belongs in,
// and a value that so far has only that part's key and line.
func (b *treeBuilder) descend(table *value, node *unstable.Node) (parent, fresh *value, err error) {
	for parts := node.Key(); ; {
		parts.Next()
		fresh = &value{key: string(parts.Node().Data), line: b.lineAt(parts.Node().Raw.Offset)}
		if parts.IsLast() {
			return table, fresh, nil
		}
		switch next := table.member(fresh.key); {
		case next == nil:
			fresh.kind = unstable.Table
			table = table.add(fresh)
		case next.kind == unstable.Table:
			table = next
		case next.headed: // a list of tables is continued at its latest
			table = next.children[len(next.children)-1]
		default:
			return nil, nil, repeated(fresh, next, "keep one")
		}
	}
}

// open returns the table that a [header] or [[header]] starts.
func (b *treeBuilder) open(root *value, node *unstable.Node) (*value, error) {
	parent, fresh, err := b.descend(root, node)
	if err != nil {
		return nil, err
	}
	listed := node.Kind == unstable.ArrayTable
	fresh.kind = unstable.Table
	if listed {
		fresh.kind = unstable.Array
	}
	v := parent.member(fresh.key)
	switch {
	case v == nil:
		v = parent.add(fresh)
	case v.kind != fresh.kind || v.headed != listed:
		return nil, repeated(fresh, v, "merge the two, or start each entry of a list with double brackets, as in [[products]]")
	}
	v.headed = true
	if listed {
		return v.add(&value{kind: unstable.Table, key: fresh.key, line: fresh.line}), nil
	}
	return v, nil
}

func (b *treeBuilder) assign(table *value, node *unstable.Node) error {
	parent, fresh, err := b.descend(table, node)
	if err != nil {
		return err
	}
	if first := parent.member(fresh.key); first != nil {
		return repeated(fresh, first, "keep one, or add the [[header]] that is missing between them")
	}
	return b.fill(parent.add(fresh), node.Value())
}

// fill recurses no deeper than the parser's own limit on nesting.
func (b *treeBuilder) fill(v *value, node *unstable.Node) error {
	v.kind = node.Kind
	switch node.Kind {
	case unstable.InlineTable:
		v.kind = unstable.Table
		for members := node.Children(); members.Next(); {
			if err := b.assign(v, members.Node()); err != nil {
				return err
			}
		}
	case unstable.Array:
		for elements := node.Children(); elements.Next(); {
			element := v.add(&value{key: v.key, line: v.line})
			if raw := elements.Node().Raw; raw.Length > 0 { // the parser gives a nested list no position
				element.line = b.lineAt(raw.Offset)
			}
			if err := b.fill(element, elements.Node()); err != nil {
				return err
			}
		}
	default:
		v.text = string(node.Data)
	}
	return nil
}
