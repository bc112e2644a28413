package memory

import "testing"

func TestParseSize(t *testing.T) {
	for text, want := range map[string]Size{
		"1500MB": 1500 * MB, "1.5g": 1500 * MB, "2GiB": 2 << 30, "64 kB": 64 * KB, "7B": 7,
		"": 0, "1500": 0, "MB": 0, "-1GB": 0, "0MB": 0, "1e30GB": 0, "NaN MB": 0, "3 parsecs": 0,
	} {
		if got, err := ParseSize(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("ParseSize(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestString(t *testing.T) {
	for size, want := range map[Size]string{7: "7 B", 64 * KB: "64 kB", 1500 * MB: "1500 MB", 16 << 30: "17.2 GB"} {
		if got := size.String(); got != want {
			t.Errorf("%d is %q, want %q", size, got, want)
		}
	}
}
