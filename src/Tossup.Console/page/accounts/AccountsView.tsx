import { useEffect, useState } from "preact/hooks";
import { path, query } from "../exchange/http";
import { useLive } from "../exchange/live";
import { cancel } from "../exchange/orders";
import { useSession } from "../exchange/session";
import type { Account, AccountHistory, AccountNames, Order } from "../exchange/shapes";
import { Outcome, useAction } from "../parts/actions";
import { Search } from "../parts/fields";
import { count, dollars, none, purse } from "../parts/format";
import { Orders, Positions } from "../parts/holdings";
import { Figures, Panel, Pending, Profit, Table } from "../parts/layout";
import { Connection } from "./Connection";

export function AccountsView({ name }: { name: string }) {
  const { actor, actAs } = useSession();
  const [search, setSearch] = useState("");
  const { data } = useLive<AccountNames>(`/console/accounts${query({ search })}`, { everyMs: 2000, lingers: true });
  const shown = name || actor;
  useEffect(() => {
    if (name) actAs(name);
  }, [name]);

  return (
    <div class="accounts">
      <nav class="panel" aria-label="Accounts">
        <header>
          <Search label="Search accounts" value={search} onChange={setSearch} />
        </header>
        <div class="names">
          {data?.names.map((each) => (
            <a key={each} href={path`#/accounts/${each}`} aria-current={each === shown && "page"}>
              {each}
            </a>
          ))}
        </div>
        {data && data.matches > data.names.length && (
          <p class="note">Search for the other {count(data.matches - data.names.length)}.</p>
        )}
        {data?.matches === 0 && <p class="empty">No account matches.</p>}
      </nav>
      {shown && <Holdings key={shown} name={shown} />}
    </div>
  );
}

function Holdings({ name }: { name: string }) {
  const live = useLive<Account>(path`/console/accounts/${name}`, { everyMs: 1000 });
  const past = useLive<AccountHistory>(path`/console/accounts/${name}/history`, { everyMs: 1000 });
  const canceling = useAction();
  const account = live.data;
  if (!account) return <Pending of={live} />;

  const realized = Number(account.realized) + Number(past.data?.realized);
  const fees = Number(account.fees) + Number(past.data?.fees);
  const cancelButton = (order: Order) => <button onClick={() => canceling.run(() => cancel(order))}>Cancel</button>;
  return (
    <div class="holdings">
      <header class="heading">
        <div>
          <h1>{name}</h1>
          <p>
            <span class="id muted">{account.user_id}</span> {account.tier && <span class="tag">{account.tier} tier</span>}
          </p>
        </div>
        <Figures
          of={{
            Cash: dollars(account.cash),
            "Held for orders": dollars(account.held),
            Positions: dollars(account.value),
            Unrealized: <Profit of={account.unrealized} />,
            Realized: past.data ? <Profit of={realized} /> : none,
            Fees: past.data ? dollars(fees) : none,
            "Net profit": past.data ? <Profit of={Number(account.unrealized) + realized - fees} /> : none,
          }}
        />
      </header>
      <div class="stack">
        <Panel title="Positions" tools={<Part shown={account.positions.length} of={account.position_count} which="largest" />}>
          <Positions positions={account.positions} />
        </Panel>
        <Panel
          title="Open orders"
          tools={account.has_more_orders && <span class="muted">The newest {account.orders.length}</span>}
        >
          <Outcome of={canceling} />
          <Orders orders={account.orders} actions={cancelButton} empty="No open orders." />
        </Panel>
        <Panel title="Latest finished orders">
          {past.data ? <Orders orders={past.data.orders} empty="No finished orders." /> : <Pending of={past} />}
        </Panel>
      </div>
      <div class="stack">
        <Panel title="Balances" tools={<Part shown={account.balances.length} of={account.balance_count} which="first" />}>
          <Table
            rows={account.balances}
            keyOf={(balance) => `${balance.customer} ${purse(balance)}`}
            empty="No balances."
            columns={[
              { name: "Balance", cell: (balance) => <span title={balance.customer ?? ""}>{purse(balance)}</span> },
              { name: "Cash", cell: ({ cash }) => dollars(cash), class: "figure" },
              { name: "Held", cell: ({ held }) => dollars(held), class: "figure" },
              { name: "Free", cell: ({ cash, held }) => dollars(Number(cash) - Number(held)), class: "figure" },
            ]}
          />
        </Panel>
        <Connection name={name} />
      </div>
    </div>
  );
}

function Part({ shown, of, which }: { shown: number; of: number; which: string }) {
  return shown < of ? (
    <span class="muted">
      The {which} {shown} of {count(of)}
    </span>
  ) : null;
}
