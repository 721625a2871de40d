import assert from "node:assert/strict";
import { inConsole, open, panel, press, shows, trade } from "./console.js";

await inConsole(async (page) => {
  const top = page.getByRole("banner");
  const [market, checkpoints, faults] = [panel(page, "Market"), panel(page, "Checkpoints"), panel(page, "Faults")];
  await open(page, "Controls");
  await press(checkpoints, "Take a checkpoint");
  await shows(checkpoints, "Took checkpoint 1.");

  await press(page, "+1 h");
  await shows(top, "2026-11-02 16:00:00");
  await press(page, "Pause trading");
  await shows(top, "trading paused");
  await assert.rejects(trade("bob", "bid", "1", "0.10"), /trading_is_paused/);
  await press(page, "Resume trading");
  await shows(panel(page, "Pauses"), "Resumed.");

  await faults.getByLabel("Match").fill("POST /portfolio/events/orders");
  await press(faults, "Add fault");
  await shows(faults, "0 of 1");
  await assert.rejects(trade("bob", "bid", "1", "0.10"), /service_unavailable/);
  await shows(faults, "1 of 1");
  await press(faults, "Clear all");
  await shows(faults, "No faults are set.");

  await market.getByLabel("Ticker").fill("RAIN-TOMORROW");
  await press(market, "Settle");
  await press(market, "Confirm: settle");
  await shows(market, "finalized: yes");
  await press(market, "Pause");
  await shows(market, "wrong_market_status", "while it is finalized");

  await press(checkpoints, "Revert");
  await press(checkpoints, "Confirm: revert");
  await shows(top, "2026-11-02 15:00:00");
  await shows(market.locator("header"), "active");
});
