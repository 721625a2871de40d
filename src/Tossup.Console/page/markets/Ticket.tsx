import { useEffect, useRef, useState } from "preact/hooks";
import { path, query, tradeAs } from "../exchange/http";
import { ordersRoute } from "../exchange/orders";
import { useSession } from "../exchange/session";
import type { Market, Order, Side } from "../exchange/shapes";
import { Form, Outcome, useAction } from "../parts/actions";
import { Choice, Segments, TextField, Tick } from "../parts/fields";
import { cents, centsPattern, centsToDollars, count, countPattern, dollars, shortId, sideName } from "../parts/format";
import { Panel } from "../parts/layout";

/** What the ladder and the list of orders can fill in. The price is in cents, as typed. */
export interface Draft {
  side: Side;
  price: string;
  count: string;
  amends?: Order;
}

interface Receipt {
  fill_count?: string;
  remaining_count?: string;
  average_fill_price?: string;
}

const durations = [
  ["good_till_canceled", "Until canceled"],
  ["immediate_or_cancel", "Immediate"],
  ["fill_or_kill", "Fill or kill"],
] as const;

export function Ticket({ market, draft, onChange }: { market: Market; draft: Draft; onChange(draft: Draft): void }) {
  const { actor, actAs, accounts, status } = useSession();
  const [duration, setDuration] = useState<string>(durations[0][0]);
  const [pickedSubaccount, setSubaccount] = useState("0");
  const [pickedGroup, setGroup] = useState("");
  const [isPostOnly, setPostOnly] = useState(false);
  const action = useAction();
  const priceField = useRef<HTMLInputElement>(null);
  const { amends, side } = draft;
  useEffect(() => amends && priceField.current?.focus(), [amends]);
  if (!actor)
    return (
      <Panel title="Ticket" class="ticket">
        <p class="empty">There is no account to trade as.</p>
      </Panel>
    );
  if (status.venue)
    return (
      <Panel title="Member" class="ticket">
        <div class="row">
          <Choice label="Show the orders of" options={accounts} value={actor} onChange={actAs} />
        </div>
        <p class="note">On a venue, only a member's own key can trade.</p>
      </Panel>
    );

  // What was picked for one account may not exist for the next.
  const subaccount = market.subaccounts.includes(pickedSubaccount) ? pickedSubaccount : "0";
  const groups = market.groups.filter((group) => `${group.subaccount}` === subaccount).map((group) => group.id);
  const group = groups.includes(pickedGroup) ? pickedGroup : "";
  const terms = { ticker: market.ticker, side, price: centsToDollars(draft.price), count: draft.count };
  const stopAmending = () => onChange({ ...draft, amends: undefined });

  async function place() {
    const receipt = await tradeAs<Receipt>(actor, "POST", ordersRoute, {
      ...terms,
      time_in_force: duration,
      self_trade_prevention_type: "taker_at_cross",
      post_only: isPostOnly || undefined,
      subaccount: Number(subaccount) || undefined,
      order_group_id: group || undefined,
    });
    return `Placed: ${progress(receipt)}.`;
  }

  async function amend(order: Order) {
    const route = ordersRoute + path`/${order.id}/amend` + query({ subaccount: order.subaccount || undefined });
    const receipt = await tradeAs<Receipt>(order.account, "POST", route, terms);
    stopAmending();
    return receipt.fill_count ? `Amended: ${progress(receipt)}.` : "Amended.";
  }

  return (
    <Panel title="Ticket" class="ticket" tools={<span class="muted">Steps of {stepsOf(market)}</span>}>
      <Form class="fields" onSubmit={() => action.run(() => (amends ? amend(amends) : place()))}>
        {amends ? (
          <p class="whole">
            Amending {amends.account}'s {sideName(side).toLowerCase()}{" "}
            <span class="id">{amends.client_id || shortId(amends.id)}</span>
          </p>
        ) : (
          <>
            <Choice label="Account" options={accounts} value={actor} onChange={actAs} />
            <Choice
              label="Subaccount"
              value={subaccount}
              onChange={setSubaccount}
              options={market.subaccounts.map((number) => [number, number === "0" ? "Primary" : number] as const)}
            />
            <Segments<Side>
              label="Side"
              options={[
                ["bid", "Buy YES"],
                ["ask", "Sell YES"],
              ]}
              value={side}
              onChange={(picked) => onChange({ ...draft, side: picked })}
            />
          </>
        )}
        <TextField
          label="Price in cents"
          required
          pattern={centsPattern}
          inputRef={priceField}
          value={draft.price}
          onChange={(price) => onChange({ ...draft, price })}
        />
        <TextField
          label={amends ? "Total, with fills" : "Contracts"}
          required
          pattern={countPattern}
          value={draft.count}
          onChange={(typed) => onChange({ ...draft, count: typed })}
        />
        {!amends && (
          <>
            <Choice label="Time in force" options={durations} value={duration} onChange={setDuration} />
            <Choice
              label="Order group"
              value={group}
              onChange={setGroup}
              options={[["", "None"], ...groups.map((id) => [id, shortId(id)] as const)]}
            />
            <Tick label="Post only" value={isPostOnly} onChange={setPostOnly} />
          </>
        )}
        <p class={amends ? "whole muted" : "figure muted"}>{costOf(draft)}</p>
        <button class={`primary ${side} ${amends ? "" : "whole"}`}>{amends ? "Amend order" : "Place order"}</button>
        {amends && (
          <button type="button" onClick={stopAmending}>
            Leave as it is
          </button>
        )}
      </Form>
      <Outcome of={action} />
    </Panel>
  );
}

const stepsOf = (market: Market) => [...new Set(market.grid.map((range) => cents(range.step)))].join(" and ");

/** Selling YES is buying NO, so it costs the rest of the dollar. */
function costOf({ side, price, count: contracts }: Draft): string {
  const each = side === "bid" ? Number(price) / 100 : 1 - Number(price) / 100;
  const cost = each * Number(contracts);
  return each < 1 && cost > 0 ? `${dollars(cost)} before fees` : "";
}

function progress({ fill_count = "0", remaining_count = "0", average_fill_price }: Receipt): string {
  const filled = Number(fill_count) > 0 ? `${count(fill_count)} filled at ${cents(average_fill_price)}` : "nothing filled";
  return `${filled}, ${Number(remaining_count) > 0 ? count(remaining_count) : "nothing"} resting`;
}
