import assert from "node:assert/strict";
import { inConsole, shows, trade } from "./console.js";

await inConsole(async (page) => {
  const rows = page.getByRole("row");
  await shows(page.getByRole("status"), "100,001 markets");
  await shows(rows, "RAIN-TOMORROW", '<img src="x" onerror="alert(1)"> & <b>rain</b>');
  assert.equal(await page.locator("main img").count(), 0);

  await trade("bob", "bid", "7", "0.42");
  await shows(rows, "RAIN-TOMORROW", "42¢");

  await page.getByRole("grid").press("End");
  await shows(page.getByRole("row", { selected: true }), "MANY-99-99999");
  assert((await rows.count()) < 150);

  await page.keyboard.press("/");
  await page.keyboard.type("number 7777");
  await shows(page.getByRole("status"), /^19 of 100,001/);
  await page.keyboard.press("ArrowDown");
  await shows(page.getByRole("row", { selected: true }), "MANY-17-17777");
  await page.keyboard.press("Enter");
  await shows(page.getByRole("heading", { level: 1 }), "Number 17777");
});
