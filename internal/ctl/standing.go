package ctl

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

type standing struct {
	Account          string
	ClosingOnly      bool `json:"closing_only"`
	GuaranteeRevoked bool `json:"guarantee_revoked"`
	Allowances       map[string]string
}

func (s *standing) draw(p *page) {
	p.row("account", s.Account)
	p.row("closing only", strconv.FormatBool(s.ClosingOnly))
	p.row("guarantee revoked", strconv.FormatBool(s.GuaranteeRevoked))
	if s.Allowances == nil {
		p.row("allowed", "every product")
	} else if len(s.Allowances) == 0 {
		p.row("allowed", "no product")
	}
	for _, product := range slices.Sorted(maps.Keys(s.Allowances)) {
		p.row("allowed", product+": "+s.Allowances[product])
	}
}

// Standing shows what the operator, the clearing firm and the prime broker have decided about an account.
func (c *Client) Standing(ctx context.Context, account *string) error {
	path, err := c.accountPath(ctx, account)
	if err != nil {
		return err
	}
	return c.show(ctx, get(path+"/standing"), new(standing))
}

// RevokeGuarantee withdraws the guarantee of an account's clearing firm.
func (c *Client) RevokeGuarantee(ctx context.Context, account string) error {
	return c.show(ctx, &call{method: http.MethodDelete, path: pathOf(account) + "/guarantee"}, &effect{done: "the guarantee of " + account + " is revoked"})
}

// RestoreGuarantee gives it back.
func (c *Client) RestoreGuarantee(ctx context.Context, account string) error {
	return c.show(ctx, &call{method: http.MethodPut, path: pathOf(account) + "/guarantee"}, &effect{done: "the guarantee of " + account + " is restored"})
}

// Allow narrows an account to the products in words of the form PRODUCT=SIZE.
func (c *Client) Allow(ctx context.Context, account string, words []string) error {
	sizes := Terms{}
	for _, word := range words {
		at := strings.LastIndex(word, "=") // a product's name may hold one too
		if at <= 0 || at == len(word)-1 {
			return fmt.Errorf("%q is not PRODUCT=SIZE or PRODUCT=unlimited", word)
		}
		if sizes[word[:at]] != "" {
			return fmt.Errorf("%s is given twice", word[:at])
		}
		sizes[word[:at]] = word[at+1:]
	}
	done := account + " may trade " + cmp.Or(strings.Join(slices.Sorted(maps.Keys(sizes)), ", "), "no product")
	return c.show(ctx, withBody(http.MethodPut, pathOf(account)+"/allowances", sizes), &effect{done: done})
}

// AllowAll undoes Allow.
func (c *Client) AllowAll(ctx context.Context, account string) error {
	return c.show(ctx, &call{method: http.MethodDelete, path: pathOf(account) + "/allowances"}, &effect{done: account + " may trade every product"})
}

// Restrict holds an account to closing trades, or lifts that.
func (c *Client) Restrict(ctx context.Context, account string, closingOnly bool, why string) error {
	done := account + " may open positions again"
	if closingOnly {
		done = account + " may only close positions"
	}
	terms := Terms{"closing_only": strconv.FormatBool(closingOnly), "why": why}
	return c.show(ctx, withBody(http.MethodPut, pathOf(account)+"/restriction", terms), &effect{done: done})
}
