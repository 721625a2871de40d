import { useState } from "preact/hooks";
import { path, query } from "../exchange/http";
import { useLive } from "../exchange/live";
import { cancel } from "../exchange/orders";
import { useSession } from "../exchange/session";
import type { Market, MarketHistory, Order, Trade } from "../exchange/shapes";
import { Outcome, useAction } from "../parts/actions";
import { Segments } from "../parts/fields";
import { cents, count, inCents, sideName, timeOfDay, until } from "../parts/format";
import { Orders, Positions } from "../parts/holdings";
import { Figures, MarketStatus, Panel, Pending, Table } from "../parts/layout";
import { Chart } from "./Chart";
import { Ladder } from "./Ladder";
import { type Draft, Ticket } from "./Ticket";

const periods = [
  ["second", "Trades"],
  ["minute", "Minutes"],
  ["hour", "Hours"],
] as const;

export function MarketView({ ticker }: { ticker: string }) {
  const { actor: account, status } = useSession();
  const [period, setPeriod] = useState("second");
  const [draft, setDraft] = useState<Draft>({ side: "bid", price: "", count: "10" });
  const canceling = useAction();
  const route = path`/console/markets/${ticker}`;
  const live = useLive<Market>(route + query({ account }), { everyMs: 250, lingers: true });
  const past = useLive<MarketHistory>(`${route}/history${query({ account, period })}`, { everyMs: 1000, lingers: true });
  const market = live.data;
  if (!market) return <Pending of={live} />;

  const amend = (order: Order) =>
    setDraft({ side: order.side, price: `${inCents(order.price)}`, count: `${Number(order.count)}`, amends: order });
  const actions = (order: Order) => (
    <>
      <button onClick={() => amend(order)}>Amend</button>
      <button onClick={() => canceling.run(() => cancel(order))}>Cancel</button>
    </>
  );
  return (
    <div class="market">
      <header class="heading">
        <div>
          <h1>
            {market.title || market.ticker} <span class="muted">{market.subtitle}</span>
          </h1>
          <p>
            <span class="ticker">{market.ticker}</span> <MarketStatus of={market} />{" "}
            <a href={path`#/controls/${ticker}`}>Pause or settle</a> <span class="muted">{market.rules}</span>
          </p>
        </div>
        <Figures
          of={{
            Bid: <span class="bid">{cents(market.bids[0]?.price)}</span>,
            Ask: <span class="ask">{cents(market.asks[0]?.price)}</span>,
            Last: cents(market.last),
            Volume: count(market.volume),
            "Open interest": count(market.open_interest),
            "Closes in": until(market.closes, status.now),
          }}
        />
      </header>
      <Panel title="Order book" class="book" tools={<span class="muted">YES prices</span>}>
        <Ladder market={market} onPick={(side, price) => setDraft({ ...draft, price, side: draft.amends?.side ?? side })} />
      </Panel>
      <Panel
        title="Price"
        class="price"
        tools={<Segments label="Period" options={periods} value={period} onChange={setPeriod} />}
      >
        {past.data?.points.length ? (
          <Chart history={past.data} />
        ) : past.data ? (
          <p class="empty">No trades yet.</p>
        ) : (
          <Pending of={past} />
        )}
      </Panel>
      <div class="side stack">
        <Ticket market={market} draft={draft} onChange={setDraft} />
        <Panel title="Trades" class="tape">
          {past.data ? <Trades history={past.data} /> : <Pending of={past} />}
        </Panel>
      </div>
      {account && (
        <div class="own stack">
          <Panel title={`Orders of ${account}`}>
            <Outcome of={canceling} />
            <Orders orders={market.orders} inOneMarket actions={actions} empty="No resting orders." />
            {Number(market.not_shown) > 0 && (
              <p class="note">{count(market.not_shown)} more contracts rest deeper in the book.</p>
            )}
          </Panel>
          <Panel title={`Position of ${account}`}>
            <Positions positions={market.positions} inOneMarket />
          </Panel>
        </div>
      )}
    </div>
  );
}

function Trades({ history: { trades, fills } }: { history: MarketHistory }) {
  const own = new Set(fills.map((fill) => fill.trade));
  return (
    <Table<Trade>
      rows={trades}
      keyOf={(trade) => trade.trade}
      classOf={(trade) => (own.has(trade.trade) ? "mine" : "")}
      empty="No trades yet."
      columns={[
        { name: "Time", cell: (trade) => timeOfDay(trade.time), class: "muted" },
        { name: "Taker", cell: (trade) => <span class={trade.side}>{sideName(trade.side)}</span> },
        { name: "Price", cell: (trade) => cents(trade.price), class: "figure" },
        { name: "Size", cell: (trade) => count(trade.count), class: "figure" },
      ]}
    />
  );
}
