package binary_test

import (
	"context"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/outside"
)

func TestTheNpmClientLogsInTradesAndResumes(t *testing.T) {
	t.Parallel()
	modules := os.Getenv("OUTCRY_NODE_MODULES")
	_, noPackage := os.Stat(filepath.Join(modules, "soupbintcp", "package.json"))
	if _, noNode := exec.LookPath("node"); modules == "" || noPackage != nil || noNode != nil {
		outside.Lacking(t, "this needs node, `npm install --prefix DIR soupbintcp@1.0.2` and OUTCRY_NODE_MODULES=DIR/node_modules")
	}
	n := nodetest.Start(t, calm+market)
	bob := logIn(t, n, "bob")
	bob.write(bob.sell("s", 3))
	bob.expect("#1 accepted s")

	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	host, port, _ := net.SplitHostPort(n.Addresses.Binary)
	script := exec.CommandContext(ctx, "node", "testdata/trade.js", host, port, "ann", nodetest.Password)
	script.Env, script.Stderr = append(os.Environ(), "NODE_PATH="+modules), t.Output()
	out, err := script.Output()
	same(t, string(out), `logged in at 1
opened after request 0
accepted first as request 1
logged in at 12
filled first 3 at 50
cancelled first 2
opened after request 1
repeated request 1
accepted second as request 2
`)
	same(t, err, nil)
	bob.expect("filled s 3")
}
