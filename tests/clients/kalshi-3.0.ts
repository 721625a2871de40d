// The official client as it was before fixed-point fields. Its arguments choose what it does.
import { keyOf, restAddress } from "./exchange.js";
import assert from "node:assert/strict";
import axios from "axios";
import { Configuration, MarketApi, OrderGroupsApi, OrdersApi, PortfolioApi } from "kalshi-typescript-3.0";

function as<Api>(account: string, api: new (configuration: Configuration, basePath: string, http: never) => Api): Api {
  const key = keyOf(account);
  // It signs through an interceptor, so accounts must not share an axios instance.
  const http = axios.create() as never;
  return new api(new Configuration({ basePath: restAddress, apiKey: key.id, privateKeyPem: key.pem }), restAddress, http);
}

async function trade(): Promise<void> {
  const [markets, orders, portfolio] = [as("alice", MarketApi), as("alice", OrdersApi), as("alice", PortfolioApi)];
  const market = (await markets.getMarkets()).data.markets.find((listed) => listed.title === "Will it rain tomorrow?");
  assert(market);
  assert.deepEqual([market.yes_bid, market.yes_ask], [40, 43]);
  assert.deepEqual((await markets.getMarketOrderbook(market.ticker, 1)).data.orderbook.yes_dollars, [["0.4000", 100]]);

  const buy = { ticker: market.ticker, side: "yes", action: "buy" } as const;
  const { order } = (await orders.createOrder({ ...buy, client_order_id: "first", count: 10, yes_price: 38 })).data;
  const rename = { client_order_id: "first", updated_client_order_id: "second" };
  const amended = (await orders.amendOrder(order.order_id, { ...buy, ...rename, count: 12, yes_price: 41 })).data;
  assert.deepEqual([amended.old_order.yes_price, amended.order.yes_price, amended.order.remaining_count], [38, 41, 12]);

  assert.equal((await orders.createOrder({ ...buy, count: 5, yes_price: 43 })).data.order.status, "executed");
  assert.equal((await orders.cancelOrder(order.order_id)).data.reduced_by, 12);
  assert.equal((await portfolio.getBalance()).data.balance, 999_776);
  assert.deepEqual((await portfolio.getPositions()).data.market_positions?.map((held) => held.position), [5]);
}

const steps: Record<string, (...words: string[]) => Promise<unknown>> = {
  trade,
  async sell(account, ticker, count, cents) {
    const order = { ticker, side: "yes", action: "sell", count: Number(count), yes_price: Number(cents) } as const;
    return (await as(account, OrdersApi).createOrder({ ...order, time_in_force: "immediate_or_cancel" })).data;
  },
  async group(account, id) {
    return (await as(account, OrderGroupsApi).getOrderGroup(id)).data;
  },
  async amend(account, id, count, cents) {
    const orders = as(account, OrdersApi);
    const { ticker, side, action, client_order_id } = (await orders.getOrder(id)).data.order;
    const change = { updated_client_order_id: "amended", count: Number(count), yes_price: Number(cents) };
    return (await orders.amendOrder(id, { ticker, side, action, client_order_id, ...change })).data;
  },
};

const [name = "", ...words] = process.argv.slice(2);
const step = steps[name];
assert(step, `There is no step ${name}`);
console.log(JSON.stringify((await step(...words)) ?? null));
