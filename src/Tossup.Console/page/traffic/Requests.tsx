import { useEffect, useRef, useState } from "preact/hooks";
import type { FixMessage, LogEntry } from "../exchange/shapes";
import { dateAndTime, timeOfDay } from "../parts/format";
import { Panel } from "../parts/layout";

const messageType = 35;
const execType = 150;

// The version, length, type, addresses, number, time and checksum say nothing about the trading.
const envelope = new Set([8, 9, 10, 34, messageType, 49, 52, 56]);

const longestSummary = 240;

/** Entries of the request log, and the whole of the one that is picked. */
export function Requests({ title, entries, empty }: { title: string; entries: LogEntry[]; empty: string }) {
  const [picked, setPicked] = useState<LogEntry>();

  function steer(event: KeyboardEvent) {
    const from = document.activeElement;
    const next = event.key === "ArrowDown" ? from?.nextElementSibling : event.key === "ArrowUp" && from?.previousElementSibling;
    if (event.key === "Escape") setPicked(undefined);
    if (!(next instanceof HTMLButtonElement)) return;

    event.preventDefault();
    next.focus();
    next.click();
  }

  // The list is one stop for the Tab key, and the arrows move within it.
  const stop = entries.find((entry) => entry.id === picked?.id) ?? entries[0];
  return (
    <div class={picked ? "requests open" : "requests"}>
      <Panel title={title}>
        <div class="scroll" onKeyDown={steer}>
          {entries.map((entry) => (
            <button
              key={entry.id}
              class={`entry ${entry.outcome}`}
              tabIndex={entry === stop ? 0 : -1}
              aria-pressed={entry.id === picked?.id}
              onClick={() => setPicked(entry)}
            >
              <time class="muted">{timeOfDay(entry.time)}</time>
              <span class="tag">{entry.protocol.toUpperCase()}</span>
              <span>{entry.account}</span>
              <Summary class="asked" text={entry.request} messages={entry.request_messages} />
              <Summary class="answer" text={entry.reply} messages={entry.reply_messages} />
              {entry.explanation && <span class="why">{entry.explanation}</span>}
            </button>
          ))}
          {entries.length === 0 && <p class="empty">{empty}</p>}
        </div>
      </Panel>
      {picked && <Detail entry={picked} onClose={() => setPicked(undefined)} />}
    </div>
  );
}

function Summary({ text, messages, class: kind }: { text: string; messages?: FixMessage[]; class: string }) {
  const [head, rest] = messages?.length ? summarizeFix(messages) : summarizeText(text);
  return (
    <span class={kind}>
      <b>{head}</b> <span class="muted">{rest.slice(0, longestSummary)}</span>
    </span>
  );
}

function summarizeFix(messages: FixMessage[]): [string, string] {
  const body = messages.length === 1 ? (messages[0]?.fields ?? []).filter((field) => !envelope.has(field.tag)) : [];
  return [
    messages.map(nameOf).join(", "),
    body.map((field) => `${field.name ?? field.tag}=${field.value_name ?? field.value}`).join(" "),
  ];
}

function summarizeText(text: string): [string, string] {
  const [head, body] = splitBody(text);
  return [head.replace("/trade-api/v2", "").slice(0, longestSummary), body];
}

/** The request line or status, and the JSON after it. */
function splitBody(text: string): [string, string] {
  const start = text.indexOf("{");
  return start < 0 ? [text, ""] : [text.slice(0, start).trim(), text.slice(start)];
}

function nameOf({ fields }: FixMessage): string {
  const field = fields.find(({ tag }) => tag === execType) ?? fields.find(({ tag }) => tag === messageType);
  return field?.value_name ?? field?.value ?? "Garbled";
}

function Detail({ entry, onClose }: { entry: LogEntry; onClose(): void }) {
  const facts = useRef<HTMLParagraphElement>(null);
  useEffect(() => facts.current?.scrollIntoView({ block: "nearest" }), [entry]);
  return (
    <Panel
      title="Detail"
      class="detail"
      tools={
        <button class="quiet" onClick={onClose}>
          Close
        </button>
      }
    >
      <div class="scroll" tabIndex={0}>
        <p ref={facts}>
          <span class={`tag ${entry.outcome}`}>{entry.outcome}</span> {entry.account}{" "}
          <span class="muted">{dateAndTime(entry.time)}</span>
        </p>
        {entry.explanation && <p class={entry.outcome === "ok" ? "muted" : "problem"}>{entry.explanation}</p>}
        <Message title="Request" text={entry.request} messages={entry.request_messages} />
        <Message title="Reply" text={entry.reply} messages={entry.reply_messages} />
      </div>
    </Panel>
  );
}

function Message({ title, text, messages }: { title: string; text: string; messages?: FixMessage[] }) {
  if (text === "") return null;

  return (
    <>
      <h3>{title}</h3>
      {messages?.map(({ fields }, index) => (
        <table key={index} class="fix" aria-label={`${title} fields`}>
          <tbody>
            {fields.map((field, place) => (
              <tr key={place} class={envelope.has(field.tag) && field.tag !== messageType ? "muted" : ""}>
                <td class="figure muted">{field.tag}</td>
                <td>{field.name}</td>
                <td>
                  <code>{field.value}</code> {field.value_name && <span class="tag">{field.value_name}</span>}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      ))}
      <pre>
        {messages
          ? text
          : splitBody(text)
              .map((part, index) => (index === 0 ? part : indented(part)))
              .join("\n")
              .trim()}
      </pre>
    </>
  );
}

/** JSON is laid out only if that changes nothing but its spacing: a repeated key or an odd number may be the very mistake. */
function indented(body: string): string {
  try {
    const laidOut = JSON.stringify(JSON.parse(body), null, 2);
    return laidOut.replace(/\s/g, "") === body.replace(/\s/g, "") ? laidOut : body;
  } catch {
    return body;
  }
}
