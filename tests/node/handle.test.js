import assert from "node:assert/strict";
import { test } from "node:test";
import { Samplers } from "../../www/engine/handle.js";
import { withPool } from "../../www/engine/node-pool.js";
import { cliques, engine } from "../support.js";

test("a late call to a closed sampler leaves the others on its worker alone", () =>
  withPool(async (pool) => {
    const { packed, names } = engine.readNetwork(cliques());
    const request = { model: "er", blocks: { name: "one", labels: names.map(() => "a") }, seed: 1 };
    const samplers = new Samplers();
    const open = () => samplers.open(pool.lane(), "FiberWalk", packed, request);
    const [closed, kept] = [await open(), await open()];
    closed.close();
    await assert.rejects(closed.call("run", 10), /was closed/);
    await assert.rejects(closed.repeat("step", { field: "accepted", is: true }), /was closed/);
    await kept.call("run", 10);
    assert.equal((await kept.call("margins")).proposals, 10);
    samplers.close();
  }));
