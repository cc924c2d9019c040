// Package tape prints trades as CSV. `match` and `replay` share it, and it knows
// only what events tell it, which is why their output is the same byte for byte.
package tape
