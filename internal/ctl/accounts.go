package ctl

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"strings"
)

type accounts struct{ Accounts []struct{ Account string } }

func (list *accounts) draw(p *page) {
	for _, a := range list.Accounts {
		p.row(a.Account)
	}
}

func pathOf(account string) string { return "/v1/accounts/" + url.PathEscape(account) }

// accountPath takes nil for the only account that the user sees.
func (c *Client) accountPath(ctx context.Context, name *string) (string, error) {
	if name != nil {
		return pathOf(*name), nil
	}
	var list accounts
	if _, err := c.fetch(ctx, get("/v1/accounts"), &list); err != nil {
		return "", err
	}
	if len(list.Accounts) != 1 {
		return "", fmt.Errorf("this user sees %d accounts; name one with --account (outcry ctl accounts lists them)", len(list.Accounts))
	}
	return pathOf(list.Accounts[0].Account), nil
}

// Accounts lists the accounts that the user sees.
func (c *Client) Accounts(ctx context.Context) error {
	return c.show(ctx, get("/v1/accounts"), new(accounts))
}

type account struct {
	Account   string
	Limit     string `json:"credit_limit"`
	Held      string `json:"credit_held"`
	Used      string `json:"credit_used"`
	Positions []struct {
		Symbol, Net string
		Buy         string `json:"open_buy"`
		Sell        string `json:"open_sell"`
	}
	By          []string
	Protections []protection
}

func (a *account) draw(p *page) {
	kill := "off"
	if len(a.By) > 0 {
		kill = "on, by " + strings.Join(a.By, " and ")
	}
	p.row("account", a.Account)
	p.row("credit", fmt.Sprintf("limit %s, held %s, used %s", a.Limit, a.Held, a.Used))
	p.row("kill switch", kill)
	for _, x := range a.Positions {
		p.row("position", fmt.Sprintf("%s: net %s, open to buy %s, open to sell %s", x.Symbol, x.Net, x.Buy, x.Sell))
	}
	for _, x := range a.Protections {
		p.row("protection", x.String())
	}
}

// Account shows an account's credit, positions, kill switch and protections, as one object in JSON.
func (c *Client) Account(ctx context.Context, name *string) error {
	path, err := c.accountPath(ctx, name)
	if err != nil {
		return err
	}
	var a account
	whole := map[string]json.RawMessage{}
	for _, part := range []string{"", "/kill", "/protections"} {
		body, err := c.fetch(ctx, get(path+part), &a)
		if err != nil {
			return err
		}
		var fields map[string]json.RawMessage
		_ = json.Unmarshal(body, &fields) // fetch has read it as an object
		maps.Copy(whole, fields)
	}
	body, err := json.Marshal(whole)
	if err != nil {
		return err
	}
	return c.present(body, &a)
}

type credit struct {
	cancelled
	Account string
	Limit   string `json:"credit_limit"`
}

func (x *credit) draw(p *page) {
	p.row(fmt.Sprintf("%s has credit limit %s; %v", x.Account, x.Limit, x.cancelled))
}

// Credit sets an account's credit limit.
func (c *Client) Credit(ctx context.Context, account, limit string) error {
	return c.show(ctx, withBody(http.MethodPut, pathOf(account)+"/credit", Terms{"credit_limit": limit}), new(credit))
}
