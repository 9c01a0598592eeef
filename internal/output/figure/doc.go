// Package figure draws results as SVG. The same input gives the same bytes.
package figure
