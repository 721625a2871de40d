import { keyOf, restAddress } from "./exchange.js";
import assert from "node:assert/strict";
import ccxt from "ccxt";

const key = keyOf("alice");
const kalshi = new ccxt.prediction.kalshi({ apiKey: key.id, privateKey: key.pem, enableRateLimit: false });
kalshi.urls.api = { kalshi: restAddress, elections: new URL("/v1", restAddress).href };

const market = Object.values(await kalshi.loadMarkets()).find((listed) => listed?.id === "RAIN-TOMORROW");
const yes = market?.outcomes?.find((outcome) => outcome.label === "YES")?.outcome;
assert(yes);
const book = await kalshi.fetchOrderBook(yes);
assert.deepEqual([book.bids[0], book.asks[0]], [[0.4, 100], [0.43, 100]]);

const placed = await kalshi.createOrder(yes, "limit", "buy", 10, 0.38);
assert(placed.id);
const edited = await kalshi.editOrder(placed.id, yes, "limit", "buy", 12, 0.41);
assert(edited.id);
assert.deepEqual((await kalshi.fetchOpenOrders(yes)).map((order) => [order.price, order.remaining]), [[0.41, 12]]);

assert.equal((await kalshi.createOrder(yes, "limit", "buy", 5, 0.43)).status, "closed");
await kalshi.cancelOrder(edited.id, yes);
assert.equal((await kalshi.fetchOrder(edited.id, yes)).status, "canceled");
assert.deepEqual((await kalshi.fetchMyTrades(yes)).map((trade) => [trade.price, trade.amount]), [[0.43, 5]]);
assert.equal((await kalshi.fetchBalance()).USD?.total, 9997.76);

// It takes `contracts` from an integer field that Kalshi no longer sends, so there, as on Kalshi, only `info` has the size.
const contracts = process.argv[2] === "classic" ? 5 : undefined;
assert.deepEqual((await kalshi.fetchPositions()).map((held) => [held.contracts, held.info.position_fp]), [[contracts, "5.00"]]);
