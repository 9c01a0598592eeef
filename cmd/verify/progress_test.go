package main

import (
	"strings"
	"testing"
)

func TestTheStatusLineIsWipedWithoutEscapes(t *testing.T) {
	var out strings.Builder
	status := statusLine{out: &out}
	status.clear()
	status.show("three")
	status.show("one")
	if status.clear(); out.String() != "\rthree\rone  \r     \r" {
		t.Errorf("got %q", out.String())
	}
}
