// Only its REST calls, and only in the classic dialect: it places orders by routes that Kalshi has retired.
import { keyOf, restAddress } from "./exchange.js";
import assert from "node:assert/strict";
import { KalshiExchange } from "pmxt-core";

const key = keyOf("alice");
const kalshi = new KalshiExchange({ apiKey: key.id, privateKey: key.pem, baseUrl: new URL(restAddress).origin });

const [market] = await kalshi.fetchMarkets({ query: "rain tomorrow" });
assert(market?.yes);
const book = await kalshi.fetchOrderBook(market.yes.outcomeId);
assert.deepEqual([book.bids[0], book.asks[0]], [{ price: 0.4, size: 100 }, { price: 0.43, size: 100 }]);

const buy = { marketId: market.marketId, outcomeId: market.yes.outcomeId, side: "buy", type: "limit" } as const;
const resting = await kalshi.createOrder({ ...buy, amount: 12, price: 0.41 });
const open = await kalshi.fetchOpenOrders();
assert.deepEqual(open.map((order) => [order.id, order.price, order.remaining]), [[resting.id, 0.41, 12]]);

assert.equal((await kalshi.createOrder({ ...buy, amount: 5, price: 0.43 })).status, "filled");
await kalshi.cancelOrder(resting.id);
assert.deepEqual(await kalshi.fetchOpenOrders(), []);
assert.equal((await kalshi.fetchBalance())[0]?.available, 9997.76);
assert.deepEqual((await kalshi.fetchPositions()).map((position) => position.size), [5]);
