package console

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"fmt"
	"path"

	"github.com/valyala/fasthttp"
)

//go:embed web/*.html web/*.css web/*.js web/*.svg
var web embed.FS

// With Trusted Types required and no policy allowed, the browser refuses every way of turning a string into markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// The host's table of types is not used, since a browser refuses a module under a wrong one.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// Serve answers with one of the console's files, or with its page if name is "". It reports false if there is no such file.
func Serve(ctx *fasthttp.RequestCtx, name string) bool {
	name = cmp.Or(name, "index.html")
	content, err := web.ReadFile("web/" + name)
	if err != nil {
		return false
	}
	tag := fmt.Sprintf(`"%.16x"`, sha256.Sum256(content))
	if string(ctx.Request.Header.Peek(fasthttp.HeaderIfNoneMatch)) == tag {
		ctx.NotModified()
	} else {
		ctx.SetContentType(contentTypes[path.Ext(name)])
		ctx.SetBody(content)
	}
	h := &ctx.Response.Header
	h.Set(fasthttp.HeaderETag, tag)
	h.Set(fasthttp.HeaderCacheControl, "no-cache") // so that an upgrade never mixes old modules with new
	h.Set(fasthttp.HeaderContentSecurityPolicy, policy)
	h.Set(fasthttp.HeaderXContentTypeOptions, "nosniff")
	h.Set(fasthttp.HeaderReferrerPolicy, "no-referrer")
	return true
}
