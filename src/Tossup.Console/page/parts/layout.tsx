import type { ComponentChildren } from "preact";
import type { Live } from "../exchange/live";
import type { MarketRow } from "../exchange/shapes";
import { Problem } from "./actions";
import { signedDollars } from "./format";

interface PanelProps {
  title: string;
  class?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, class: kind = "", tools, children }: PanelProps) {
  return (
    <section class={`panel ${kind}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export interface Column<Row> {
  name: string;
  cell(row: Row): ComponentChildren;
  /** "figure" aligns right, and "extra" is left out on a narrow screen. */
  class?: string;
}

interface TableProps<Row> {
  columns: (Column<Row> | false)[];
  rows: Row[];
  keyOf(row: Row): string | number;
  classOf?(row: Row): string;
  empty: string;
}

export function Table<Row>({ columns, rows, keyOf, classOf, empty }: TableProps<Row>) {
  if (rows.length === 0) return <p class="empty">{empty}</p>;

  const shown = columns.filter((column) => column !== false);
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            {shown.map((column) => (
              <th key={column.name} scope="col" class={column.class}>
                {column.name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)} class={classOf?.(row)}>
              {shown.map((column) => (
                <td key={column.name} class={column.class}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Figures({ of }: { of: Record<string, ComponentChildren> }) {
  return (
    <dl class="figures">
      {Object.entries(of).map(([name, figure]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}

/** What stands in for a view that has no data. */
export function Pending({ of: { refusal } }: { of: Live<unknown> }) {
  return <div class="empty">{refusal ? <Problem error={refusal} /> : "Loading…"}</div>;
}

export function Profit({ of }: { of: string | number }) {
  const text = signedDollars(of);
  return <span class={text.startsWith("+") ? "bid" : text.startsWith("-") ? "ask" : ""}>{text}</span>;
}

export function MarketStatus({ of: { status, result } }: { of: MarketRow }) {
  return <span class={`tag ${status}`}>{result ? `${status}: ${result}` : status}</span>;
}
