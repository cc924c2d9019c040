package main

import (
	"context"
	"errors"
	"strings"

	"github.com/outcry/outcry/internal/ctl"
)

type participantCmds struct {
	List      listParticipantsCmd  `cmd:"" help:"List every firm, account or user."`
	Show      showParticipantCmd   `cmd:"" help:"Show the fields of a firm, account or user."`
	Add       addParticipantCmd    `cmd:"" help:"Add a firm, account or user. A user's new secret is printed once."`
	Change    changeParticipantCmd `cmd:"" help:"Change some fields of a firm, account or user."`
	Suspend   suspendCmd           `cmd:"" help:"Stop a firm, account or user from trading, and cancel its orders."`
	Reinstate reinstateCmd         `cmd:"" help:"End a suspension."`
	Revoke    revokeCmd            `cmd:"" help:"Close an account, or disable a user and forget its secrets."`
	NewSecret newSecretCmd         `cmd:"" help:"Replace a user's secret, and end its connections."`
	Standing  standingCmd          `cmd:"" help:"Show an account's restriction, guarantee and allowances."`
	Guarantee guaranteeCmd         `cmd:"" help:"Revoke or restore a clearing firm's guarantee of an account."`
	Allow     allowCmd             `cmd:"" help:"Set the products and positions that a prime broker allows an account."`
	Restrict  restrictCmd          `cmd:"" help:"Restrict an account to closing trades, or lift that."`
}

type listParticipantsCmd struct {
	Kind string `arg:"" enum:"firms,accounts,users" help:"One of firms, accounts and users."`
}

func (*listParticipantsCmd) Help() string { return examples("list users") }
func (l *listParticipantsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.List(ctx, strings.TrimSuffix(l.Kind, "s"))
	})
}

type participant struct {
	Kind string `arg:"" enum:"firm,account,user" help:"One of firm, account and user."`
	Name string `arg:"" help:"Its name."`
}

func (p participant) call(c *ctlCmd, act func(*ctl.Client, context.Context, ctl.Participant) error) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return act(venue, ctx, ctl.Participant(p)) })
}

type showParticipantCmd struct{ participant }

func (*showParticipantCmd) Help() string          { return examples("show account A1") }
func (s *showParticipantCmd) Run(c *ctlCmd) error { return s.call(c, (*ctl.Client).Show) }

type participantFields struct {
	participant
	Fields []string `arg:"" optional:"" sep:"none" name:"field=value" help:"As the venue file names them. Repeat accounts=, sources= or agreements= to make a list."`
}

type addParticipantCmd struct{ participantFields }

func (*addParticipantCmd) Help() string {
	return examples("add firm GAMMA", "add account G1 firm=GAMMA clearing_firm=CLEARCO", "add user gail role=trader firm=GAMMA binary_login=GAIL")
}
func (a *addParticipantCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		fields, err := ctl.ParseFields(a.Fields, nil)
		if err != nil {
			return err
		}
		return venue.Add(ctx, ctl.Participant(a.participant), fields)
	})
}

type changeParticipantCmd struct {
	participantFields
	Unset []string `placeholder:"FIELD" help:"Give a field its default again."`
}

func (*changeParticipantCmd) Help() string {
	return examples("change firm GAMMA eligible=false", "change user gail accounts=G1 accounts=G2 --unset message_rate")
}
func (x *changeParticipantCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		fields, err := ctl.ParseFields(x.Fields, x.Unset)
		if err != nil {
			return err
		}
		return venue.Change(ctx, ctl.Participant(x.participant), fields)
	})
}

type suspendCmd struct{ participant }

func (*suspendCmd) Help() string          { return examples("suspend firm GAMMA") }
func (s *suspendCmd) Run(c *ctlCmd) error { return s.call(c, (*ctl.Client).Suspend) }

type reinstateCmd struct{ participant }

func (*reinstateCmd) Help() string          { return examples("reinstate firm GAMMA") }
func (r *reinstateCmd) Run(c *ctlCmd) error { return r.call(c, (*ctl.Client).Reinstate) }

type revokeCmd struct {
	Kind string `arg:"" enum:"account,user" help:"One of account and user."`
	Name string `arg:"" help:"Its name."`
}

func (*revokeCmd) Help() string          { return examples("revoke user gail") }
func (r *revokeCmd) Run(c *ctlCmd) error { return participant(*r).call(c, (*ctl.Client).Revoke) }

type newSecretCmd struct {
	User   string `arg:"" help:"The user."`
	Binary bool   `help:"Replace its binary password instead."`
}

func (*newSecretCmd) Help() string { return examples("new-secret gail", "new-secret gail --binary") }
func (n *newSecretCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.NewSecret(ctx, n.User, n.Binary) })
}

type standingCmd struct{ accountFlag }

func (*standingCmd) Help() string { return examples("standing --account A1") }
func (s *standingCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Standing(ctx, s.Account) })
}

type guaranteeCmd struct {
	Act     string `arg:"" enum:"revoke,restore" help:"One of revoke and restore."`
	Account string `arg:"" help:"The account."`
}

func (*guaranteeCmd) Help() string { return examples("guarantee revoke A1") }
func (g *guaranteeCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		if g.Act == "revoke" {
			return venue.RevokeGuarantee(ctx, g.Account)
		}
		return venue.RestoreGuarantee(ctx, g.Account)
	})
}

type allowCmd struct {
	Account  string   `arg:"" help:"The account."`
	Products []string `arg:"" optional:"" sep:"none" name:"product=size" help:"Each product allowed, with its largest net position or unlimited."`
	All      bool     `xor:"products" help:"Allow every product."`
	None     bool     `xor:"products" help:"Allow no product."`
}

func (*allowCmd) Help() string { return examples("allow A1 XBT=500 EUR=unlimited", "allow A1 --all") }
func (a *allowCmd) Run(c *ctlCmd) error {
	if (len(a.Products) > 0) == (a.All || a.None) {
		return errors.New("give either PRODUCT=SIZE for each product allowed, or --all, or --none")
	}
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		if a.All {
			return venue.AllowAll(ctx, a.Account)
		}
		return venue.Allow(ctx, a.Account, a.Products)
	})
}

type restrictCmd struct {
	Account string `arg:"" help:"The account."`
	Why     string `required:"" placeholder:"TEXT" help:"Your reason, which is published in a notice."`
	Lift    bool   `help:"Let it open positions again."`
}

func (*restrictCmd) Help() string {
	return examples(`restrict A1 --why "margin call unmet"`, `restrict A1 --lift --why "margin paid"`)
}
func (r *restrictCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.Restrict(ctx, r.Account, !r.Lift, r.Why)
	})
}
