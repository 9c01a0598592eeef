package abort

import (
	"errors"
	"slices"
	"testing"
)

func TestEachDoesEveryJobOnce(t *testing.T) {
	for _, parallel := range []bool{false, true} {
		done := make([]int, 1000)
		Each(len(done), parallel, func() func(int) { return func(job int) { done[job]++ } })
		if slices.Min(done) != 1 || slices.Max(done) != 1 {
			t.Errorf("parallel %v: %v", parallel, done)
		}
	}
}

func TestAWorkersReasonReachesTheCaller(t *testing.T) {
	want := errors.New("enough")
	var got error
	func() {
		defer Catch(&got)
		Each(100, true, func() func(int) { return func(int) { If(want) } })
	}()
	if !errors.Is(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestOtherPanicsPassThrough(t *testing.T) {
	defer func() {
		if r := recover(); r != "fault" {
			t.Errorf("got %v", r)
		}
	}()
	var err error
	defer Catch(&err)
	panic("fault")
}
