// Package sheet lays out tables and plots of figures, as text and as one
// self-contained HTML page. It knows nothing of what was measured.
package sheet
