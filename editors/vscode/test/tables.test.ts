import assert from "node:assert/strict";
import { test } from "node:test";
import { spaceColumns } from "../src/tables.ts";

test("columns are parted, and a bar in a name or outside a table is left alone", () => {
  const before = ["`[H | T]`", "", "| Argument | On call |", "|:---|:---|", "| a \\| b | ground |", "", "| x | y"];
  const after = before.with(2, "| Argument&emsp; | On call |").with(4, "| a \\| b&emsp; | ground |");
  assert.equal(spaceColumns(before.join("\n")), after.join("\n"));
});
