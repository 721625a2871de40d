import { useState } from "preact/hooks";
import { path, tradeAs } from "../exchange/http";
import { useLive } from "../exchange/live";
import { routing } from "../exchange/orders";
import { useSession } from "../exchange/session";
import type { Group } from "../exchange/shapes";
import { Form, Guarded, Outcome, useAction } from "../parts/actions";
import { Choice, TextField } from "../parts/fields";
import { count, countPattern, purse } from "../parts/format";
import { FixOnly } from "../parts/holdings";
import { Panel, Pending } from "../parts/layout";

const groupsRoute = "/portfolio/order_groups";
const nearlyFull = 0.8;

export function GroupsView() {
  const { status } = useSession();
  const live = useLive<{ window_seconds: number; has_more: boolean; groups: Group[] }>("/console/groups", { everyMs: 250 });
  if (!live.data) return <Pending of={live} />;

  const { groups, window_seconds: seconds, has_more } = live.data;
  return (
    <div class="stack">
      <header class="heading">
        <div>
          <h1>Order groups</h1>
          <p class="muted">
            A group that trades past its limit within {seconds} seconds is triggered: its orders are canceled, and it takes no
            more until it is reset. {has_more && `These are the first ${groups.length}.`}
          </p>
        </div>
      </header>
      <div class="cards">
        {groups.map((group) => (
          <Gauge key={group.id} group={group} seconds={seconds} />
        ))}
        {!status.venue && <NewGroup />}
      </div>
    </div>
  );
}

function Gauge({ group, seconds }: { group: Group; seconds: number }) {
  const { status } = useSession();
  const [limit, setLimit] = useState("");
  const action = useAction();
  const change = (method: string, verb: string, done: string, body?: object) =>
    action.run(async () => {
      await tradeAs(group.account, method, groupsRoute + path`/${group.id}` + verb + routing(group), body);
      setLimit("");
      return done;
    });

  const share = Math.min(1, Number(group.volume) / Number(group.limit));
  const state = <span class={`tag ${group.triggered ? "refused" : "active"}`}>{group.triggered ? "triggered" : "active"}</span>;
  return (
    <Panel title={`${group.account} · ${purse(group)}`} tools={state}>
      <div class="gauge">
        <code class="muted">{group.id}</code>
        <p>
          <strong>{count(group.volume)}</strong> of {count(group.limit)} contracts in the last {seconds} s
        </p>
        <div
          role="meter"
          aria-label="Rolling volume"
          aria-valuenow={Number(group.volume)}
          aria-valuemax={Number(group.limit)}
          class={group.triggered ? "tripped" : share >= nearlyFull ? "near" : ""}
        >
          <div style={{ width: `${100 * share}%` }} />
        </div>
        <p class="muted">
          {count(group.orders)}
          {group.has_more_orders && "+"} open {group.orders === 1 ? "order" : "orders"}
        </p>
      </div>
      {status.venue ? null : group.customer ? (
        <p class="note">
          <FixOnly />
        </p>
      ) : (
        <>
          <Form class="row" onSubmit={() => change("PUT", "/limit", "Limit set.", { contracts_limit_fp: limit })}>
            <TextField label="New limit" required pattern={countPattern} value={limit} onChange={setLimit} />
            <button>Set limit</button>
          </Form>
          <div class="row">
            <button onClick={() => change("PUT", "/trigger", "Triggered.", {})}>Trigger</button>
            <button onClick={() => change("PUT", "/reset", "Reset.", {})}>Reset</button>
            <Guarded onConfirm={() => change("DELETE", "", "Deleted.")}>Delete</Guarded>
          </div>
        </>
      )}
      <Outcome of={action} />
    </Panel>
  );
}

function NewGroup() {
  const { actor, actAs, accounts } = useSession();
  const [limit, setLimit] = useState("100");
  const action = useAction();
  const create = async () => {
    await tradeAs(actor, "POST", `${groupsRoute}/create`, { contracts_limit_fp: limit });
    return "Created.";
  };
  return actor === "" ? null : (
    <Panel title="New group">
      <Form class="row" onSubmit={() => action.run(create)}>
        <Choice label="Account" options={accounts} value={actor} onChange={actAs} />
        <TextField label="Limit" required pattern={countPattern} value={limit} onChange={setLimit} />
        <button>Create</button>
      </Form>
      <Outcome of={action} />
    </Panel>
  );
}
