import assert from "node:assert/strict";
import { inConsole, open, panel, press, shows, trade } from "./console.js";

await inConsole(async (page) => {
  const [ticket, orders] = [panel(page, "Ticket"), panel(page, "Orders of bob")];
  const bids = page.getByRole("group", { name: "Bids" }).getByRole("button");
  await open(page, "RAIN-TOMORROW");

  await ticket.getByLabel("Account", { exact: true }).selectOption("bob");
  await ticket.getByLabel("Subaccount").selectOption("2");
  await bids.filter({ hasText: "39¢" }).click();
  await press(ticket, "Place order");
  await shows(ticket, "Placed: nothing filled, 10 resting.");
  await shows(bids, "39¢", "260", "10 · 350");

  await press(orders, "Amend");
  await ticket.getByLabel("Price in cents").fill("41");
  await page.keyboard.press("Enter");
  await shows(bids, "41¢", "10 · first");

  await trade("alice", "ask", "4", "0.41");
  await shows(orders, "4 / 10");
  await shows(panel(page, "Position of bob"), "Sub 2", "4 YES", "$1.64");
  await shows(panel(page, "Trades").getByRole("row"), "Sell", "41¢");
  await shows(panel(page, "Price"), "1 fill of bob");
  await panel(page, "Price").locator("canvas").first().waitFor();
  const minutes = page.waitForResponse(/period=minute/);
  await press(page, "Minutes");
  assert.deepEqual((await (await minutes).json()).points, [{ period: 1793631600, price: "0.4100", count: "4.00" }]);
  await press(page, "Dark theme");
  assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");

  await ticket.getByLabel("Contracts").fill("90000");
  await press(ticket, "Place order");
  await shows(ticket.getByRole("status"), "insufficient_balance", /\$\d/);

  const timeline = await orders.getByRole("link").getAttribute("href");
  await press(orders, "Cancel");
  await shows(orders, "No resting orders.");

  await page.setViewportSize({ width: 360, height: 740 });
  assert.equal(await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth), 0);

  await page.goto(new URL(timeline ?? "", page.url()).href);
  await shows(
    panel(page, "Timeline"),
    /placed 10 at 39¢.*amended 10 at 41¢.*back of the queue.*filled 4.*canceled 6.*on request/,
  );
  await shows(panel(page, "Its requests"), "/amend", "DELETE");
});
