/** A Markdown table as the server writes it: a head, a rule and rows. */
const table = /^\| .*\n\|:-.*(\n\| .*)*/gm;

/** VS Code's hover gives cells no padding, so that the words of two columns run together. This parts them. */
export function spaceColumns(markdown: string): string {
  return markdown.replace(table, (rows) => rows.replaceAll(" | ", "&emsp; | "));
}
