import { useLayoutEffect, useRef } from "preact/hooks";
import type { Depth, Market, Order, Side } from "../exchange/shapes";
import { cents, count, inCents } from "../parts/format";

interface LadderProps {
  market: Market;
  /** Takes the side that rests at a level, and its price in cents. */
  onPick(side: Side, price: string): void;
}

export function Ladder({ market: { bids, asks, orders }, onPick }: LadderProps) {
  const frame = useRef<HTMLDivElement>(null);
  const middle = useRef<HTMLDivElement>(null);

  // The spread stays where the user left it, however many levels come and go above it.
  const drift = useRef(0);
  const centred = () => (middle.current?.offsetTop ?? 0) - (frame.current?.clientHeight ?? 0) / 2 + 12;
  useLayoutEffect(() => frame.current?.scrollTo({ top: centred() + drift.current }), [asks.length]);
  const remember = () => {
    drift.current = (frame.current?.scrollTop ?? 0) - centred();
  };

  const deepest = Math.max(...[...bids, ...asks].map((level) => Number(level.count)));
  const rungs = (side: Side, levels: Depth[]) =>
    levels.map((level) => (
      <button
        key={level.price}
        class={`rung ${side}`}
        onClick={() => onPick(side, `${inCents(level.price)}`)}
        style={{ "--depth": `${(100 * Number(level.count)) / deepest}%` }}
      >
        <b>{cents(level.price)}</b>
        <span class="figure">{count(level.count)}</span>
        <Own orders={orders.filter((order) => order.side === side && order.price === level.price)} />
      </button>
    ));
  const [bid, ask] = [bids[0], asks[0]];
  return (
    <>
      <div class="rung heading">
        <span>Price</span>
        <span class="figure">Size</span>
        <span class="figure">Own · ahead</span>
      </div>
      <div ref={frame} class="ladder" onScroll={remember}>
        <div class="asks" role="group" aria-label="Asks">
          {rungs("ask", asks.toReversed())}
        </div>
        <div ref={middle} class="spread">
          {bid && ask
            ? `Spread ${cents(Number(ask.price) - Number(bid.price))}`
            : bid
              ? "No asks"
              : ask
                ? "No bids"
                : "The book is empty"}
        </div>
        <div role="group" aria-label="Bids">
          {rungs("bid", bids)}
        </div>
      </div>
    </>
  );
}

/** The account's contracts at one level, and how many trade before the first of them. */
function Own({ orders }: { orders: Order[] }) {
  const total = orders.reduce((sum, order) => sum + Number(order.remaining), 0);
  const ahead = Number(orders[0]?.ahead);
  return (
    <span class="figure">
      {total > 0 && (
        <mark>
          {count(total)} · {ahead === 0 ? "first" : count(ahead)}
        </mark>
      )}
    </span>
  );
}
