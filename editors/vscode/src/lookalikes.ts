/** Languages whose files have one of Prolog's endings, each with a line that no Prolog program has. */
const lookalikes = [
  {
    ending: /\.pl$/i,
    language: "perl",
    line: /^(#!.*\bperl|\s*(use|package)\s+[\w:.]+(\s[^%]*)?;\s*$|\s*(my|our)\s+\(?[$@%]\w|sub\s+\w+\s*\{)/,
  },
  { ending: /\.pro$/i, language: "plaintext", line: /^((QT|TEMPLATE|CONFIG|SOURCES|SUBDIRS)\s*[-+]?=|-keep\w*\s)/ },
];

/** A clause or directive at the start of a line: whatever follows it may be quoted text. */
const prologLine = /^(:-|\/\*|[a-z]\w*(\(.*\))?\s*(:-|-->|\.\s*$))/;

/** Returns the real language of a file that is Prolog only by its ending. */
export function otherLanguage(fileName: string, lines: string[]): string | undefined {
  const lookalike = lookalikes.find(({ ending }) => ending.test(fileName));
  if (!lookalike) return undefined;
  const telling = lines.find((line) => prologLine.test(line) || lookalike.line.test(line));
  return telling === undefined || prologLine.test(telling) ? undefined : lookalike.language;
}
