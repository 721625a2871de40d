// Each line that it prints tells the test to take its next step.
import assert from "node:assert/strict";
import { inConsole, open, origin, ready, shows } from "./console.js";

await inConsole(async (page) => {
  const cash = page.locator("dl div").filter({ hasText: "Cash" });
  await shows(page.getByRole("heading"), "This console needs its link");
  assert.doesNotMatch(await page.content(), /alice|RAIN/);

  await page.goto(ready.console);
  await open(page, "Accounts");
  await shows(cash, "$12,005.00");
  assert(!page.url().includes(ready.control_token));

  console.log("stop");
  await shows(page.getByRole("alert"), "not answering");
  console.log("start");
  await shows(cash, "$12,000.00");
  await page.getByRole("alert").waitFor({ state: "detached" });
}, `${origin}/#/accounts`);
