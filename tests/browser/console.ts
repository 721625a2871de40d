// Opens the console of the exchange under test in Chromium, whose path is the first argument.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Locator, type Page } from "playwright-core";

assert(process.env.TOSSUP_HOME, "TOSSUP_HOME must name the folder that holds ready.json");
export const ready = JSON.parse(readFileSync(join(process.env.TOSSUP_HOME, "ready.json"), "utf8")) as {
  console: string;
  rest: string;
  control: string;
  control_token: string;
  fix: { KalshiNR: number };
  accounts: Record<string, { keys: { id: string; private_key_file: string }[] }>;
};

export const origin = new URL(ready.console).origin;

/** Tells a story on a new page. It fails too if the page throws, breaks its policy, or asks another host for anything. */
export async function inConsole(story: (page: Page) => Promise<void>, address = ready.console): Promise<void> {
  const browser = await chromium.launch({
    executablePath: process.argv[2],
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, colorScheme: "light" });
    const troubles: string[] = [];
    page.setDefaultTimeout(45_000);
    page.on("pageerror", (error) => troubles.push(String(error)));
    page.on("request", (request) => request.url().startsWith(`${origin}/`) || troubles.push(request.url()));
    page.on("console", (message) => {
      // Chromium also reports each refused request, and the stories provoke those.
      if (message.type() === "error" && !message.text().startsWith("Failed to load resource")) troubles.push(message.text());
    });
    await page.goto(address);
    await story(page).catch(async (error: unknown) => {
      console.error(troubles, await page.locator("body").innerText());
      throw error;
    });
    assert.deepEqual(troubles, []);
  } finally {
    await browser.close();
  }
}

export const panel = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

export const press = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true }).click();

export const open = (page: Page, name: string) => page.getByRole("link", { name, exact: true }).first().click();

/** Waits until an element has all of these texts. */
export async function shows(element: Locator, ...texts: (string | RegExp)[]): Promise<void> {
  await texts
    .reduce((found, hasText) => found.filter({ hasText }), element)
    .first()
    .waitFor();
}

/** Places an order as someone in another window would. */
export async function trade(
  account: string,
  side: "bid" | "ask",
  count: string,
  price: string,
  terms: object = {},
): Promise<void> {
  const reply = await fetch(`${ready.rest}/portfolio/events/orders`, {
    method: "POST",
    headers: { Authorization: `Bearer ${ready.control_token}`, "Tossup-Account": account, "Content-Type": "application/json" },
    body: JSON.stringify({
      ticker: "RAIN-TOMORROW",
      time_in_force: "good_till_canceled",
      self_trade_prevention_type: "taker_at_cross",
      side,
      count,
      price,
      ...terms,
    }),
  });
  assert.equal(reply.status, 201, await reply.text());
}
