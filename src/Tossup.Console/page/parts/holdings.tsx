import type { ComponentChildren } from "preact";
import { path } from "../exchange/http";
import { useSession } from "../exchange/session";
import type { Order, Position } from "../exchange/shapes";
import { cents, count, dollars, purse, shortId, sideName, timeOfDay } from "./format";
import { type Column, Profit, Table } from "./layout";

const marketColumn: Column<{ ticker: string }> = {
  name: "Market",
  cell: ({ ticker }) => (
    <a class="ticker" href={path`#/markets/${ticker}`}>
      {ticker}
    </a>
  ),
};

interface OrdersProps {
  orders: Order[];
  empty: string;
  inOneMarket?: boolean;
  /** The buttons of an open order. Finished orders, and all on a venue, show their status instead. */
  actions?(order: Order): ComponentChildren;
}

export function Orders({ orders, empty, inOneMarket = false, actions }: OrdersProps) {
  const { status } = useSession();
  const link = (order: Order) => (
    <a class="id" href={path`#/orders/${order.id}`} title="Timeline">
      {order.client_id || shortId(order.id)}
    </a>
  );
  return (
    <Table<Order>
      rows={orders}
      keyOf={(order) => order.id}
      empty={empty}
      columns={[
        { name: "Order", cell: link },
        !inOneMarket && marketColumn,
        { name: "Balance", cell: purse, class: "extra muted" },
        { name: "YES", cell: (order) => <span class={order.side}>{sideName(order.side)}</span> },
        { name: "Price", cell: (order) => cents(order.price), class: "figure" },
        { name: "Filled", cell: (order) => `${count(order.filled)} / ${count(order.count)}`, class: "figure" },
        inOneMarket && { name: "Ahead", cell: (order) => count(order.ahead ?? 0), class: "figure" },
        { name: "Updated", cell: (order) => timeOfDay(order.updated), class: "figure extra muted" },
        actions && !status.venue
          ? { name: "Change", cell: (order) => (order.customer ? <FixOnly /> : actions(order)), class: "figure buttons" }
          : { name: "Status", cell: (order) => <span class={`tag ${order.status}`}>{order.status}</span>, class: "figure" },
      ]}
    />
  );
}

export function Positions({ positions, inOneMarket = false }: { positions: Position[]; inOneMarket?: boolean }) {
  return (
    <Table<Position>
      rows={positions}
      keyOf={(position) => `${position.ticker} ${position.customer} ${purse(position)}`}
      empty="No positions."
      columns={[
        !inOneMarket && marketColumn,
        { name: "Balance", cell: purse, class: "extra muted" },
        { name: "Position", cell: ({ net }) => <Held net={Number(net)} />, class: "figure" },
        { name: "Cost", cell: ({ cost }) => dollars(cost), class: "figure" },
        { name: "Value", cell: ({ value }) => dollars(value), class: "figure extra" },
        { name: "Unrealized", cell: ({ unrealized }) => <Profit of={unrealized} />, class: "figure" },
        { name: "Realized", cell: ({ realized }) => <Profit of={realized} />, class: "figure" },
        { name: "Fees", cell: ({ fees }) => dollars(fees), class: "figure extra" },
      ]}
    />
  );
}

/** REST, and so this page, cannot reach what belongs to an FCM's customer. */
export function FixOnly() {
  return <span class="muted">Only over FIX</span>;
}

function Held({ net }: { net: number }) {
  if (net === 0) return <span class="muted">Flat</span>;
  return (
    <span class={net > 0 ? "bid" : "ask"}>
      {count(Math.abs(net))} {net > 0 ? "YES" : "NO"}
    </span>
  );
}
