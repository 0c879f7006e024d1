package source

import (
	"strings"

	"prolog-shlsp/internal/prolog/program"
	"prolog-shlsp/internal/prolog/syntax"
	"prolog-shlsp/workspace/internal/disk"
	"prolog-shlsp/workspace/internal/entry"
	"prolog-shlsp/workspace/internal/link"
	"prolog-shlsp/workspace/internal/pldoc"
)

func (r *reader) comments() {
	pldoc.Comments(disk.WithLineFeeds(r.Text), r.Comments, func(span syntax.Span, comment pldoc.Comment) {
		r.moveTo(span.Start)
		for _, header := range comment.Headers {
			declaration := Declaration{Span: header.Mode.Span, Doc: comment.Text}
			if header.Mode.Path = r.Path; len(header.Mode.Arguments) > 0 {
				declaration.Modes = []program.Mode{header.Mode}
			}
			r.declare(header.Module, header.Key, declaration)
		}
	})
	for _, span := range r.Comments {
		if part, ok := r.entryText(span); ok {
			r.entryComment(span, part)
		}
	}
}

// entryText returns where ENTRY stands in a comment `% shlsp: entry ENTRY`.
func (r *reader) entryText(comment syntax.Span) (syntax.Span, bool) {
	text := r.Text[comment.Start:comment.End]
	if strings.HasPrefix(text, "/*") {
		text, comment.End = strings.TrimSuffix(text, "*/"), comment.End-2
	}
	text, ok := strings.CutPrefix(strings.TrimLeft(text, "%/* \t"), "shlsp:")
	if !ok {
		return comment, false
	}
	text, ok = strings.CutPrefix(strings.TrimLeft(text, " \t"), "entry")
	return syntax.Span{Start: comment.End - int32(len(text)), End: comment.End}, ok && (text == "" || text[0] <= ' ')
}

func (r *reader) entryComment(comment, part syntax.Span) {
	if r.moveTo(comment.Start); r.stage.Presence == link.Absent {
		return
	}
	// The comment may stand above the directives that declare its operators.
	read, err := entry.Read(r.Text, part, r.Options)
	if err != nil {
		r.Errors = append(r.Errors, syntax.Error{Span: comment, Message: "this entry cannot be used: " + err.Error()})
		return
	}
	read.Clause.Path = r.Path
	r.add(Item{Kind: Entry, Declaration: &Declaration{Span: comment, Entry: read}})
}
