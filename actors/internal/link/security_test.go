package link

import (
	"crypto/tls"
	"testing"
)

func TestOnlyLoopbackGoesWithoutTLS(t *testing.T) {
	for address, loopback := range map[string]bool{
		"127.0.0.1:1": true, "127.8.8.8:1": true, "[::1]:1": true, "localhost:1": true,
		":1": false, "0.0.0.0:1": false, "[::]:1": false, "192.0.2.1:1": false, "localhost.example:1": false,
	} {
		if _, err := checkAddress(address, nil); (err == nil) != loopback {
			t.Errorf("without TLS, %s gives %v", address, err)
		}
		if _, err := checkAddress(address, new(tls.Config)); err != nil {
			t.Error(err)
		}
	}
}
