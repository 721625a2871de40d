import { keyOf, restAddress } from "./exchange.js";
import assert from "node:assert/strict";
import { Configuration, MarketApi, OrdersApi, PortfolioApi } from "kalshi-typescript";

const key = keyOf("alice");
const configuration = new Configuration({ basePath: restAddress, apiKey: key.id, privateKeyPem: key.pem });
const markets = new MarketApi(configuration);
const orders = new OrdersApi(configuration);
const portfolio = new PortfolioApi(configuration);

const market = (await markets.getMarkets()).data.markets.find((listed) => listed.yes_sub_title === "Rain");
assert(market);
assert.deepEqual((await markets.getMarketOrderbook(market.ticker, 1)).data.orderbook_fp, {
  yes_dollars: [["0.4000", "100.00"]],
  no_dollars: [["0.5700", "100.00"]],
});

const bid = { ticker: market.ticker, side: "bid" } as const;
const terms = { ...bid, time_in_force: "good_till_canceled", self_trade_prevention_type: "taker_at_cross" } as const;
const { order_id } = (await orders.createOrderV2({ ...terms, count: "10", price: "0.38" })).data;
await orders.amendOrderV2(order_id, { ...bid, count: "12.50", price: "0.41" });
const { order } = (await orders.getOrder(order_id)).data;
assert.deepEqual([order.yes_price_dollars, order.remaining_count_fp], ["0.4100", "12.50"]);

const filled = (await orders.createOrderV2({ ...terms, count: "5", price: "0.45" })).data;
assert.deepEqual([filled.fill_count, filled.average_fill_price], ["5.00", "0.4300"]);
assert.equal((await orders.cancelOrderV2(order_id)).data.reduced_by, "12.50");

await orders.batchCreateOrdersV2({ orders: ["0.10", "0.11"].map((price) => ({ ...terms, count: "1", price })) });
await orders.cancelAllOrders();
const statuses = (await orders.getOrders()).data.orders.map((past) => past.status);
assert.deepEqual(statuses, ["canceled", "canceled", "executed", "canceled"]);
assert.equal((await portfolio.getBalance()).data.balance_dollars, "9997.7642");
assert.deepEqual((await portfolio.getPositions()).data.market_positions.map((held) => held.position_fp), ["5.00"]);
