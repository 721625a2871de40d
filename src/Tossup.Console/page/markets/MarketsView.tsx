import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { path, query } from "../exchange/http";
import { useLive } from "../exchange/live";
import { useSession } from "../exchange/session";
import type { MarketRow, MarketWindow } from "../exchange/shapes";
import { Search } from "../parts/fields";
import { cents, count, none, until } from "../parts/format";
import { MarketStatus, Pending } from "../parts/layout";

const rowHeight = 32;

// A window starts at a multiple of this and reaches past both edges, so most scrolling needs no request.
const stride = 20;
const largestWindow = 200;

// Coming back from a market finds the list as it was left.
let lastSearch = "";

export function MarketsView() {
  const [search, setSearch] = useState(lastSearch);
  const [cursor, setCursor] = useState(0);
  const [sight, setSight] = useState({ first: 0, rows: 40 });
  const list = useRef<HTMLDivElement>(null);

  const offset = Math.max(0, Math.floor(sight.first / stride) - 1) * stride;
  const limit = Math.min(largestWindow, sight.rows + 3 * stride);
  const live = useLive<MarketWindow>(`/console/markets${query({ search, offset, limit })}`, { lingers: true });
  const { matches = 0, listed = 0, markets = [], offset: shownFrom = 0 } = live.data ?? {};

  function measure() {
    const { scrollTop = 0, clientHeight = 0 } = list.current ?? {};
    setSight({ first: Math.floor(scrollTop / rowHeight), rows: Math.ceil(clientHeight / rowHeight) });
  }

  useLayoutEffect(() => {
    measure();
    addEventListener("resize", measure);
    return () => removeEventListener("resize", measure);
  }, []);

  function moveTo(index: number) {
    const next = Math.max(0, Math.min(matches - 1, index));
    const view = list.current;
    setCursor(next);
    // The heading takes one row of the list's height.
    view?.scrollTo({ top: Math.min(next * rowHeight, Math.max(view.scrollTop, (next + 2) * rowHeight - view.clientHeight)) });
  }

  function steer(event: KeyboardEvent) {
    const ends = event.target === list.current ? { Home: -matches, End: matches } : {};
    const steps: Record<string, number | undefined> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: sight.rows,
      PageUp: -sight.rows,
      ...ends,
    };
    const step = steps[event.key];
    const chosen = markets[cursor - shownFrom];
    if (step !== undefined) {
      event.preventDefault();
      moveTo(cursor + step);
    } else if (event.key === "Enter" && chosen) {
      location.hash = path`#/markets/${chosen.ticker}`;
    }
  }

  function find(text: string) {
    setSearch((lastSearch = text));
    moveTo(0);
  }

  return (
    <section class="panel markets" aria-label="Markets" onKeyDown={steer}>
      <header>
        <Search label="Search tickers and titles" value={search} onChange={find} />
        <span class="muted" role="status">
          {live.data &&
            `${matches < listed ? `${count(matches)} of ` : ""}${count(listed)} ${listed === 1 ? "market" : "markets"}`}
        </span>
      </header>
      <div
        ref={list}
        class="list"
        role="grid"
        tabIndex={0}
        onScroll={measure}
        aria-label="Markets"
        aria-rowcount={matches + 1}
        aria-activedescendant={`market-${cursor}`}
      >
        <div class="line heading" role="row">
          {columns.map(([name, kind]) => (
            <span key={name} role="columnheader" class={kind}>
              {name}
            </span>
          ))}
        </div>
        <div role="rowgroup" style={{ height: `${matches * rowHeight}px`, paddingTop: `${shownFrom * rowHeight}px` }}>
          {markets.map((market, index) => (
            <Line key={market.ticker} market={market} index={shownFrom + index} isCurrent={shownFrom + index === cursor} />
          ))}
        </div>
        {!live.data ? <Pending of={live} /> : matches === 0 && <p class="empty">No market matches.</p>}
      </div>
    </section>
  );
}

const columns = [
  ["Ticker", ""],
  ["Title", "title"],
  ["Status", "extra"],
  ["Size", "figure extra"],
  ["Bid", "figure"],
  ["Ask", "figure"],
  ["Size ", "figure extra"],
  ["Last", "figure"],
  ["Volume", "figure extra"],
  ["Open interest", "figure extra"],
  ["Closes in", "figure extra"],
] as const;

function Line({ market, index, isCurrent }: { market: MarketRow; index: number; isCurrent: boolean }) {
  const { status } = useSession();
  const [bid, ask] = [market.bids[0], market.asks[0]];
  const cells = [
    <a class="ticker" tabIndex={-1} href={path`#/markets/${market.ticker}`}>
      {market.ticker}
    </a>,
    <>
      {market.title} <span class="muted">{market.subtitle}</span>
    </>,
    <MarketStatus of={market} />,
    <span class="muted">{bid ? count(bid.count) : none}</span>,
    <Ticking class="bid" price={bid?.price} />,
    <Ticking class="ask" price={ask?.price} />,
    <span class="muted">{ask ? count(ask.count) : none}</span>,
    <Ticking class="" price={market.last} />,
    count(market.volume),
    count(market.open_interest),
    <span class="muted">{until(market.closes, status.now)}</span>,
  ];
  return (
    <div id={`market-${index}`} class="line" role="row" aria-rowindex={index + 2} aria-selected={isCurrent}>
      {columns.map(([name, kind], column) => (
        <span key={name} role="gridcell" class={kind}>
          {cells[column]}
        </span>
      ))}
    </div>
  );
}

/** A price that glows for a moment when it changes. */
function Ticking({ price, class: kind }: { price: string | null | undefined; class: string }) {
  const [first] = useState(price);
  const hasMoved = useRef(false);
  hasMoved.current ||= price !== first;
  return (
    <b key={price} class={`${price ? kind : "muted"} ${hasMoved.current ? "moved" : ""}`}>
      {cents(price)}
    </b>
  );
}
