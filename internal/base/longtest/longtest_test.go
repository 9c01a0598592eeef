package longtest

import "testing"

func TestTheSwitchMultipliesRounds(t *testing.T) {
	for text, want := range map[string]int{"": 7, "1": 7, "20": 140} {
		t.Setenv(variable, text)
		if Rounds(7) != want || On() != (want > 7) {
			t.Errorf("%q gives %d rounds, and On is %v", text, Rounds(7), On())
		}
	}
}

func TestAMistypedSwitchIsNotAShortRun(t *testing.T) {
	for _, text := range []string{"yes", "0", "-3", "2.5"} {
		t.Run(text, func(t *testing.T) {
			t.Setenv(variable, text)
			defer func() {
				if recover() == nil {
					t.Error("it was accepted")
				}
			}()
			Rounds(1)
		})
	}
}
