// Delimited text as real tools wrote it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import { assertClose, report } from "../support.js";
import { SHARED } from "../../benches/data.js";

const rows = csvParse(readFileSync(join(SHARED, "files/expected.csv"), "utf8"));

for (const row of rows.filter(({ file }) => /\.(csv|txt)$/.test(file))) {
  test(row.file, () => {
    const found = report("inspect", [join(SHARED, "files", row.file)]);
    assert.deepEqual([found.nodes, found.edges, found.directed].map(String), [
      row.nodes,
      row.edges,
      row.directed,
    ]);
    assertClose(found.weightSum, Number(row.weightSum), 1e-6);
  });
}
