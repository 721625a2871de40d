import { inConsole, open, panel, press, ready, shows, trade } from "./console.js";

const group = "770e8400-e29b-41d4-a716-446655440002";

await trade("alice", "bid", "10", "0.43", { order_group_id: group });
await trade("alice", "bid", "20", "0.30", { order_group_id: group, client_order_id: "<i>mine</i>" });

await inConsole(async (page) => {
  const [figures, connect] = [page.locator("dl div"), panel(page, "Connect")];
  await open(page, "Accounts");
  await shows(figures, "Cash", "$11,995.5284");
  await shows(figures, "Held for orders", "$6.00");
  await shows(figures, "Net profit", "-$0.1716");
  await shows(panel(page, "Positions"), "RAIN-TOMORROW", "10 YES", "$4.30");
  await shows(panel(page, "Open orders"), "<i>mine</i>", "30¢");
  await shows(panel(page, "Latest finished orders"), "10 / 10", "filled");

  await open(page, "bob");
  const key = ready.accounts.bob?.keys[0];
  await shows(connect, `BASE_URL = "${ready.rest}"`, `KEY_FILE = ${JSON.stringify(key?.private_key_file)}`);
  await press(connect, "TypeScript");
  await shows(connect, `apiKey: "${key?.id}"`);
  await press(connect, "QuickFIX");
  await shows(connect, `SenderCompID=${key?.id}`, `SocketConnectPort=${ready.fix.KalshiNR}`);

  const gauge = panel(page, "alice · Primary");
  await page.keyboard.press("3");
  await shows(gauge, group, "10 of 5,000", "1 open order");
  await gauge.getByLabel("New limit").fill("25");
  await press(gauge, "Set limit");
  await shows(gauge, "10 of 25");
  await trade("alice", "bid", "5", "0.43", { order_group_id: group });
  await gauge.locator("[role=meter][aria-valuenow='15'][aria-valuemax='25']").waitFor();
  await press(gauge, "Trigger");
  await shows(gauge, /triggered/, "0 open orders");
  await press(gauge, "Reset");
  await shows(gauge, "active", "0 of 25");

  await press(panel(page, "New group"), "Create");
  await shows(panel(page, "bob · Primary"), "0 of 100");
});
