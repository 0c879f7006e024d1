package parallel

import (
	"fmt"
	"strings"
	"testing"
)

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "broken") {
			t.Errorf("recovered %s", cause)
		}
	}()
	_, _ = Map(t.Context(), make([]int, 100), func(int) int { panic("broken") })
}
