package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"testing"
	"time"
)

type credential struct {
	certificate *x509.Certificate
	key         *ecdsa.PrivateKey
}

// issue writes name.crt and name.key. With no issuer it makes an authority.
func issue(t *testing.T, folder, name string, issuer *credential, ip string, lasts time.Duration) *credential {
	key, _ := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	c := &credential{key: key, certificate: &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotBefore: time.Now().Add(-2 * time.Hour), NotAfter: time.Now().Add(lasts),
		IsCA: issuer == nil, BasicConstraintsValid: true, IPAddresses: []net.IP{net.ParseIP(ip)},
	}}
	if issuer == nil {
		issuer = c
	}
	signed, err := x509.CreateCertificate(rand.Reader, c.certificate, issuer.certificate, &key.PublicKey, issuer.key)
	if err != nil {
		t.Fatal(err)
	}
	secret, _ := x509.MarshalPKCS8PrivateKey(key)
	writeInto(t, folder, name+".crt", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))
	writeInto(t, folder, name+".key", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}))
	return c
}

func TestMutualTLS(t *testing.T) {
	t.Parallel()
	folder := programFolder(t, "type t. hello -> print(hello). # * -> create(O, t, far), O:hello.")
	const here, elsewhere = "127.0.0.1", "127.0.0.2"
	ca, stranger := issue(t, folder, "ca", nil, here, time.Hour), issue(t, folder, "stranger", nil, here, time.Hour)
	issue(t, folder, "good", ca, here, time.Hour)
	issue(t, folder, "misnamed", ca, elsewhere, time.Hour)
	issue(t, folder, "expired", ca, here, -time.Hour)
	issue(t, folder, "foreign", stranger, here, time.Hour)
	with := func(name string, args ...string) []string {
		if name == "" {
			return args
		}
		return append(args, "--tls-cert", name+".crt", "--tls-key", name+".key", "--tls-ca", "ca.crt")
	}
	nodes := map[string]*nodeProcess{}
	for _, c := range []struct{ main, node, refusal string }{
		{"foreign", "good", "mutual TLS failed"},
		{"expired", "good", "expired certificate"},
		{"", "good", "it may need mutual TLS"},
		{"good", "foreign", "unknown authority"},
		{"good", "expired", "certificate has expired"},
		{"good", "misnamed", "certificate is valid for " + elsewhere},
		{"good", "", "mutual TLS failed"},
		{"good", "good", ""},
		{"misnamed", "good", ""},
	} {
		if nodes[c.node] == nil {
			nodes[c.node] = startNode(t, folder, with(c.node, "p.las")...)
		}
		got := invokeProcess(t, folder, "", with(c.main, "run", "p.las", "--node", "far="+nodes[c.node].address)...)
		if c.refusal != "" {
			got.want(t, 2, "cannot use node far", c.refusal)
		} else if got != (outcome{stdout: "hello\n"}) {
			t.Errorf("%+v gives %+v", c, got)
		}
	}
}
