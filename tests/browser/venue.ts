// A venue's console shows everything, and offers only what a venue allows.
import assert from "node:assert/strict";
import { inConsole, open, panel, press, shows } from "./console.js";

await inConsole(async (page) => {
  const forbidden = page.getByRole("button", { name: /^(Amend|Cancel|Create|Add fault|Take a checkpoint)$/ });
  const refused: string[] = [];
  page.on("response", (reply) => reply.ok() || refused.push(reply.url()));
  await shows(page.getByRole("banner"), "venue");

  await open(page, "HIGHNY-23DEC31");
  await shows(panel(page, "Member"), "only a member's own key can trade");
  await shows(panel(page, "Orders of maya"), "resting");
  assert.equal(await forbidden.count(), 0);

  for (const [view, text] of [
    ["Order groups", "A group that trades past its limit"],
    ["Traffic", "keeps only the requests that it refused"],
    ["Controls", "Refuses cancels too"],
  ] as const) {
    await open(page, view);
    await shows(page.getByRole("main"), text);
    assert.equal(await forbidden.count(), 0);
  }

  const market = panel(page, "Market");
  await market.getByLabel("Ticker").fill("HIGHNY-23DEC31");
  await press(market, "Settle");
  await press(market, "Confirm: settle");
  await shows(market, "finalized: yes");
  assert.deepEqual(refused, []);
});
