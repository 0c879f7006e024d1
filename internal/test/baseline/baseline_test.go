package baseline

import (
	"path/filepath"
	"testing"
	"time"
)

func TestXrefRuns(t *testing.T) {
	if cost := Xref(t, 1, filepath.Join(Library(t), "lists.pl")); cost.Wall <= 0 || cost.CPU <= 0 {
		t.Errorf("cost %+v", cost)
	}
}

func TestPercentile(t *testing.T) {
	times := []time.Duration{5, 1, 4, 2, 3}
	for percent, want := range map[int]time.Duration{0: 1, 50: 3, 95: 5} {
		if got := Percentile(times, percent); got != want {
			t.Errorf("percentile %d is %d, want %d", percent, got, want)
		}
	}
}
