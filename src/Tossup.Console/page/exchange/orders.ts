import { path, query, tradeAs } from "./http";
import type { Order, Owner } from "./shapes";

export const ordersRoute = "/portfolio/events/orders";

/** The query that names the subaccount and shard of an order or a group. */
export const routing = (owner: Owner) =>
  query({ subaccount: owner.subaccount || undefined, exchange_index: owner.exchange_index || undefined });

export async function cancel(order: Order): Promise<string> {
  await tradeAs(order.account, "DELETE", ordersRoute + path`/${order.id}` + routing(order));
  return "Canceled.";
}
