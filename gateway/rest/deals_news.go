package rest

import "github.com/outcry/outcry/internal/msg"

const (
	keptDealNews  = 8192 // of all firms together
	shownDealNews = 100
)

type dealNews struct{ clippings }

func (d *dealNews) take(m msg.Message) {
	if m.Template() == msg.DealNewsID {
		d.keep(m, keptDealNews)
	}
}

type newsListJSON struct {
	News []newsJSON `json:"news"`
}

func (s *Server) getDealNews(r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	list := []newsJSON{}
	for _, m := range s.Memory.dealNews.newestFirst() {
		if len(list) < shownDealNews && s.Directory.Hears(r.user, m) {
			list = append(list, s.newsJSON(m.DealNews(), m.DealNewsBooks()))
		}
	}
	reply(r.RequestCtx, newsListJSON{list})
	return nil
}
