package sheet

// A Plot is some lines on two axes.
type Plot struct {
	Title string
	X, Y  Axis
	Lines []Line
}

// An Axis is a label and a scale.
type Axis struct {
	Label string
	Scale Scale
}

// A Scale is how values are spread along an axis.
type Scale uint8

// The scales.
const (
	Linear      Scale = iota // from zero
	Logarithmic              // in whole decades
	Percentile               // from 0 to below 100, with a step for each nine
)

// A Line joins points in the order given. A baseline is drawn dashed.
type Line struct {
	Name     string
	Baseline bool
	Points   []Point
}

// A Point is in the units of the axes.
type Point struct{ X, Y float64 }
