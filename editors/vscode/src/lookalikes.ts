/** Languages whose files have one of Prolog's endings, each with lines that no Prolog program starts with. */
const lookalikes = [
  {
    ending: /\.pl$/i,
    language: "perl",
    signs: [
      /^#!.*\bperl/,
      /^\s*(use|package|require)\s+[\w:.]+(\s[^%]*)?;\s*$/,
      /^\s*(my|our)\s+\(?[$@%]\w/,
      /^sub\s+\w+\s*\{/,
      /^[$@][\w:]+.*=/,
      /^[^%]*<<['"][A-Z]+['"]/,
    ],
  },
  {
    ending: /\.pro$/i,
    language: "plaintext",
    signs: [/^(QT|TEMPLATE|CONFIG|SOURCES|SUBDIRS)\s*[-+]?=/, /^-keep\w*\s/],
  },
];

/** A clause or directive at the start of a line: whatever follows it may be quoted text. */
const prologLine = /^(:-|\/\*|[a-z]\w*(\(.*\))?\s*(:-|-->|\.\s*$))/;

/** Returns the real language of a file that is Prolog only by its ending. */
export function otherLanguage(fileName: string, lines: string[]): string | undefined {
  const lookalike = lookalikes.find(({ ending }) => ending.test(fileName));
  if (!lookalike) return undefined;
  const telling = lines.find((line) => prologLine.test(line) || lookalike.signs.some((sign) => sign.test(line)));
  return telling === undefined || prologLine.test(telling) ? undefined : lookalike.language;
}
