package report

import "testing"

func TestASARIFMessageHasNoPlaceholderOrLink(t *testing.T) {
	for text, want := range map[string]string{"Write {X}/[Y]>>p": "Write {{X}}/[Y]>>p", "a [b](c)": `a \[b\](c)`} {
		if got := sarifMessage(text)["text"]; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
