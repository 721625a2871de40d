import type { Owner, Side } from "../exchange/shapes";

type Figure = string | number;

const upToTwoDecimals = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const money = { style: "currency", currency: "USD", maximumFractionDigits: 4 } as const;
const plainMoney = new Intl.NumberFormat("en-US", money);
const signedMoney = new Intl.NumberFormat("en-US", { ...money, signDisplay: "exceptZero" });

export const none = "–";

export const count = (contracts: Figure) => upToTwoDecimals.format(Number(contracts));

export const inCents = (price: Figure) => Math.round(Number(price) * 10_000) / 100;

export const cents = (price: Figure | null | undefined) => (price == null ? none : `${inCents(price)}¢`);

export const dollars = (amount: Figure) => plainMoney.format(Number(amount));

export const signedDollars = (amount: Figure) => signedMoney.format(Number(amount));

/** Cents with at most two decimals, as the dollars that the exchange takes. */
export const centsToDollars = (typed: string) => (Number(typed) / 100).toFixed(4);

export const centsPattern = String.raw`\d{1,3}(\.\d{1,2})?`;

export const countPattern = String.raw`\d+(\.\d{1,2})?`;

export const timeOfDay = (time: string) => time.slice(11, 19);

export const dateAndTime = (time: string) => `${time.slice(0, 10)} ${timeOfDay(time)}`;

/** How long from one time to another, in its largest unit. */
export function until(time: string, now: string): string {
  const seconds = (Date.parse(time) - Date.parse(now)) / 1000;
  const units = [
    ["d", 86_400],
    ["h", 3600],
    ["m", 60],
    ["s", 1],
  ] as const;
  const unit = units.find(([, length]) => seconds >= length);
  return unit ? `${Math.floor(seconds / unit[1])}${unit[0]}` : none;
}

export const words = (name: string) => name.replaceAll("_", " ");

export const shortId = (id: string) => id.slice(0, 8);

export const sideName = (side: Side) => (side === "bid" ? "Buy" : "Sell");

/** Which of a member's balances. */
export function purse(owner: Owner): string {
  const name = owner.customer
    ? `Customer …${owner.customer.slice(-8)}`
    : owner.subaccount
      ? `Sub ${owner.subaccount}`
      : "Primary";
  return owner.exchange_index ? `${name}, shard ${owner.exchange_index}` : name;
}

/** As the control API and the page name them. */
export const protocols = [
  ["rest", "REST"],
  ["fix", "FIX"],
  ["ws", "WebSocket"],
] as const;
