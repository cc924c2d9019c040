package ctl

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
)

// A Scope is what a kill switch covers, as its route names it.
type Scope string

// The scopes.
const (
	OneAccount Scope = "accounts"
	WholeFirm  Scope = "firms"
)

type killed struct {
	cancelled
	Account, Firm string // one is empty
	Killed        bool
}

func (k *killed) draw(p *page) {
	if k.Killed {
		p.row(fmt.Sprintf("the kill switch of %s is on; %v", k.Account+k.Firm, k.cancelled))
	} else {
		p.row(fmt.Sprintf("the kill switch of %s is off", k.Account+k.Firm))
	}
}

// Kill throws a kill switch.
func (c *Client) Kill(ctx context.Context, scope Scope, name string) error {
	return c.show(ctx, &call{method: http.MethodPut, path: scope.path(name)}, new(killed))
}

// ResetKill lifts one.
func (c *Client) ResetKill(ctx context.Context, scope Scope, name string) error {
	return c.show(ctx, &call{method: http.MethodDelete, path: scope.path(name)}, new(killed))
}

func (s Scope) path(name string) string {
	return fmt.Sprintf("/v1/%s/%s/kill", s, url.PathEscape(name))
}

type protection struct {
	Product, Window string
	Qty             string `json:"max_qty"`
	Delta           string `json:"max_delta"`
	Fills           uint32 `json:"max_fills"`
	Tripped         bool
}

func (x *protection) String() string {
	text := x.Product + ": window " + x.Window
	for _, limit := range [][2]string{{"qty", x.Qty}, {"delta", x.Delta}, {"fills", fmt.Sprint(x.Fills)}} {
		if limit[1] != "0" {
			text += fmt.Sprintf(", max %s %s", limit[0], limit[1])
		}
	}
	if x.Qty == "0" && x.Delta == "0" && x.Fills == 0 {
		text = x.Product + ": no limits"
	}
	if x.Tripped {
		text += ", tripped"
	}
	return text
}

func (x *protection) draw(p *page) { p.row(x.String()) }

// Protect sets an account's protection in a product.
func (c *Client) Protect(ctx context.Context, account *string, t Terms) error {
	path, err := c.accountPath(ctx, account)
	if err != nil {
		return err
	}
	return c.show(ctx, post(path+"/protections", t), new(protection))
}

type protectionReset struct{ Product string }

func (x *protectionReset) draw(p *page) { p.row("the protection in " + x.Product + " is reset") }

// ResetProtection allows quotes in a product again.
func (c *Client) ResetProtection(ctx context.Context, account *string, product string) error {
	path, err := c.accountPath(ctx, account)
	if err != nil {
		return err
	}
	return c.show(ctx, post(path+"/protections/reset", Terms{"product": product}), new(protectionReset))
}
