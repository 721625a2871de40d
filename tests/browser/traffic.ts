import assert from "node:assert/strict";
import { inConsole, open, panel, press, shows, trade } from "./console.js";

await inConsole(async (page) => {
  const [entries, detail] = [panel(page, "Requests").getByRole("button"), panel(page, "Detail")];
  await open(page, "Traffic");
  await shows(panel(page, "Findings"), "retired route", "bob");

  await trade("bob", "bid", "1", "0.10", { client_order_id: "just-now" });
  await shows(entries, "POST /portfolio/events/orders", "just-now", "201");

  await page.getByLabel("Rejects only").check();
  await entries.filter({ hasText: "just-now" }).waitFor({ state: "detached" });
  await entries.filter({ hasText: "NewOrderSingle" }).click();
  await shows(detail.getByRole("row"), "55", "Symbol", "<svg/onload=alert(1)>");
  await shows(detail.getByRole("row"), "54", "Side", "Buy");
  await shows(detail.locator(".problem"), /market/);
  assert.equal(await page.locator("main svg").count(), 0);

  await page.getByLabel("Rejects only").uncheck();
  await press(page, "REST");
  await shows(entries, "just-now");
  await entries.filter({ hasText: "Logon" }).waitFor({ state: "detached" });
  await page.getByRole("searchbox").fill("JUST-NOW");
  await entries.nth(1).waitFor({ state: "detached" });
  await shows(entries, "just-now");
});
