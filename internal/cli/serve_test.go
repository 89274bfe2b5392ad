package cli

import (
	"net"
	"testing"
)

// The second listener finds the usual port taken.
func TestServeListensOnLoopbackByDefault(t *testing.T) {
	for range 2 {
		listener, err := (&serveCommand{}).listen()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = listener.Close() })
		if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
			t.Errorf("it listens at %s", listener.Addr())
		}
	}
}
