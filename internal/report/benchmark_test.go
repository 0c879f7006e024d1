package report_test

import (
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/internal/report"
	"prolog-shlsp/internal/settings"
	"prolog-shlsp/internal/test/baseline"
	"prolog-shlsp/workspace"
)

// BenchmarkHover hovers at random places in clpfd.pl, with the whole library analysed. A cold hover is the
// first after an analysis; a warm one has the caches that earlier hovers filled. The code lenses and inlay
// hints of the whole file are timed too.
func BenchmarkHover(b *testing.B) {
	library := baseline.Library(b)
	path := filepath.Join(library, "clp", "clpfd.pl")
	xref := baseline.Xref(b, 3, path).Wall
	w := workspace.New()
	w.SetRoots(library)
	result := analyseWorkspace(b, w, settings.Default())
	sentences := result.Program.File(path).Sentences
	for _, name := range []string{"cold", "warm"} {
		b.Run(name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			explainer := report.NewExplainer(result)
			explainer.Prepare(path)
			var times []time.Duration
			for b.Loop() {
				if name == "cold" {
					explainer = report.NewExplainer(result)
					explainer.Prepare(path)
				}
				sentence := sentences[random.IntN(len(sentences))]
				start := time.Now()
				explainer.Hover(path, int(sentence.Start+random.Int32N(sentence.End-sentence.Start)), report.Style{})
				times = append(times, time.Since(start))
			}
			p95 := baseline.Percentile(times, 95)
			b.ReportMetric(p95.Seconds()*1000, "p95-ms")
			b.ReportMetric(p95.Seconds()/xref.Seconds(), "p95/baseline")
		})
	}
	b.Run("lenses and hints", func(b *testing.B) {
		for b.Loop() {
			explainer := report.NewExplainer(result)
			explainer.CodeLenses(path)
			explainer.InlayHints(path, syntax.Span{End: sentences[len(sentences)-1].End})
		}
	})
}
