// Package longtest is the one switch for long test runs. With
// GFVERIFY_ROUNDS=20 in the environment, each random test draws twenty times
// its usual number of cases, and the cases too slow for every run are included.
//
// Call it inside a test, and not to initialise a package variable: go test
// notices that a cached result is stale only if the test itself read the switch.
package longtest

import (
	"fmt"
	"os"
	"strconv"
)

const variable = "GFVERIFY_ROUNDS"

// Rounds returns how many cases to draw, given the number in an ordinary run.
func Rounds(usual int) int {
	text := os.Getenv(variable)
	if text == "" {
		return usual
	}
	times, err := strconv.Atoi(text)
	if err != nil || times < 1 {
		panic(fmt.Sprintf("%s is %q, and must be a positive integer", variable, text))
	}
	return usual * times
}

// On reports whether this is a long run.
func On() bool { return Rounds(1) > 1 }
