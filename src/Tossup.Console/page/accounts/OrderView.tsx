import { path, query } from "../exchange/http";
import { useLive } from "../exchange/live";
import type { Log, Step, Timeline } from "../exchange/shapes";
import { cents, count, dateAndTime, dollars, purse, sideName, words } from "../parts/format";
import { Figures, Panel, Pending } from "../parts/layout";
import { Requests } from "../traffic/Requests";

const details: Record<string, string | undefined> = {
  kept_place: "kept its place in the queue",
  lost_place: "went to the back of the queue",
  taker: "as taker",
  maker: "as maker",
  requested: "on request",
  mass_cancel: "by a mass cancel",
  disconnected: "its FIX session ended",
  immediate_or_cancel: "it was immediate-or-cancel",
  fill_or_kill: "it could not be filled whole",
  post_only_cross: "it was post-only, and would have traded",
  nothing_to_reduce: "it was reduce-only, with no position to reduce",
  self_trade_taker: "it would have traded with the account's own order",
  self_trade_maker: "the account's own order would have traded with it",
  order_group: "its order group was triggered or deleted",
  insufficient_balance: "its next fill would have overdrawn the account",
  expired: "it expired",
  market_closed: "the market closed",
  market_reactivated: "the market was reopened",
  paused: "it was to be canceled on a pause",
};

export function OrderView({ id }: { id: string }) {
  const live = useLive<Timeline>(path`/console/orders/${id}`, { everyMs: 1000 });
  const log = useLive<Log>(`/requests${query({ order_id: id, decode: true, limit: 100 })}`, { everyMs: 2000 });
  const order = live.data;
  if (!order) return <Pending of={live} />;

  return (
    <div class="stack">
      <header class="heading">
        <div>
          <h1>
            <span class={order.side}>{sideName(order.side)}</span> {count(order.count)} YES at {cents(order.price)}{" "}
            <span class={`tag ${order.status}`}>{order.status}</span>
          </h1>
          <p>
            <a class="ticker" href={path`#/markets/${order.ticker}`}>
              {order.ticker}
            </a>{" "}
            <a href={path`#/accounts/${order.account}`}>{order.account}</a> <span class="muted">{purse(order)}</span>{" "}
            <code class="muted">{order.id}</code> <code>{order.client_id}</code>
          </p>
        </div>
        <Figures
          of={{ Filled: count(order.filled), Resting: count(order.remaining), "Time in force": words(order.time_in_force) }}
        />
      </header>
      <Panel title="Timeline">
        {order.steps_left_out > 0 && <p class="note">{count(order.steps_left_out)} earlier steps are left out.</p>}
        <ol class="timeline">
          {order.steps.map((step, index) => (
            <Moment key={index} step={step} />
          ))}
        </ol>
      </Panel>
      {log.data && (
        <Requests title="Its requests" entries={log.data.requests} empty="The request log has nothing on this order." />
      )}
    </div>
  );
}

function Moment({ step }: { step: Step }) {
  const notes = [
    details[step.detail] ?? words(step.detail),
    step.fee && `fee ${dollars(step.fee)}`,
    `${count(step.remaining)} left`,
  ];
  return (
    <li class={step.kind}>
      <time class="muted">{dateAndTime(step.time)}</time>
      <span>
        <b>{step.kind}</b> {count(step.count)} at {cents(step.price)}
      </span>
      <span class="muted">{notes.filter(Boolean).join(" · ")}</span>
    </li>
  );
}
