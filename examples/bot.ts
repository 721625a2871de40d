// Reads a book over the WebSocket, bids a cent above the best bid with Kalshi's own client, and waits to be filled.
// Start `tossup serve`, then run `npm ci && npx tsx examples/bot.ts` in the same folder.
import { constants, sign } from "node:crypto";
import { on, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Configuration, OrdersApi } from "kalshi-typescript";
import { WebSocket } from "ws";

type Frame =
  | { type: "orderbook_snapshot"; msg: { yes_dollars_fp?: [price: string, count: string][] } }
  | { type: "fill"; msg: { order_id: string; count_fp: string; yes_price_dollars: string } }
  | { type: "error"; msg: { msg: string } }
  | { type: "subscribed" | "orderbook_delta" };

// The addresses and the key are all that differs from a bot on Kalshi.
const ready = JSON.parse(readFileSync(join(process.env.TOSSUP_HOME ?? ".tossup", "ready.json"), "utf8"));
const [restUrl, socketUrl]: [string, string] = [ready.rest, ready.ws];
const keyId: string = ready.accounts.alice.keys[0].id;
const privateKey = readFileSync(ready.accounts.alice.keys[0].private_key_file, "utf8");

const ticker = "RAIN-TOMORROW";
const orders = new OrdersApi(new Configuration({ basePath: restUrl, apiKey: keyId, privateKeyPem: privateKey }));

const timestamp = Date.now().toString();
const pss = { key: privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: constants.RSA_PSS_SALTLEN_DIGEST };
const signature = sign("sha256", Buffer.from(`${timestamp}GET${new URL(socketUrl).pathname}`), pss).toString("base64");
const socket = new WebSocket(socketUrl, {
  headers: { "KALSHI-ACCESS-KEY": keyId, "KALSHI-ACCESS-TIMESTAMP": timestamp, "KALSHI-ACCESS-SIGNATURE": signature },
});
const messages = on(socket, "message", { close: ["close"] });
await once(socket, "open");
const params = { channels: ["fill", "orderbook_delta"], market_tickers: [ticker] };
socket.send(JSON.stringify({ id: 1, cmd: "subscribe", params }));

for await (const [data] of messages) {
  const frame = JSON.parse(String(data)) as Frame;
  if (frame.type === "error") throw new Error(frame.msg.msg);

  if (frame.type === "orderbook_snapshot") {
    const bestBid = Math.max(0, ...(frame.msg.yes_dollars_fp ?? []).map(([price]) => Number(price)));
    const price = (bestBid + 0.01).toFixed(2);
    await orders.createOrderV2({
      ticker,
      side: "bid",
      count: "5",
      price,
      post_only: true,
      time_in_force: "good_till_canceled",
      self_trade_prevention_type: "taker_at_cross",
    });
    console.log(`Bidding $${price} for 5 ${ticker}, until someone sells`);
  }

  if (frame.type === "fill") {
    console.log(`Bought ${frame.msg.count_fp} at $${frame.msg.yes_price_dollars}`);
    socket.close();
  }
}
