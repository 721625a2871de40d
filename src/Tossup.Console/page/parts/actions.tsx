import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Refusal } from "../exchange/http";
import { refresh } from "../exchange/live";

export interface Action {
  /** Does the work, unless other work is under way. What it returns tells how it went. */
  run(work: () => Promise<string>): void;
  outcome?: string | Error;
}

export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [outcome, setOutcome] = useState<string | Error>();

  async function run(work: () => Promise<string>) {
    if (isBusy) return;

    setBusy(true);
    setOutcome("Sending…");
    setOutcome(await work().catch((error: Error) => error));
    setBusy(false);
    refresh();
  }

  return { run: (work) => void run(work), outcome };
}

export function Outcome({ of: { outcome } }: { of: Action }) {
  return (
    <div role="status" class="outcome">
      {outcome instanceof Error ? <Problem error={outcome} /> : outcome && <p>{outcome}</p>}
    </div>
  );
}

export function Problem({ error }: { error: Error }) {
  return (
    <p class="problem">
      {error instanceof Refusal && <code>{error.code}</code>} {error.message}
    </p>
  );
}

/** A button for what cannot be undone. It must be pressed twice. */
export function Guarded({ onConfirm, children }: { onConfirm(): void; children: string }) {
  const [isArmed, setArmed] = useState(false);
  const press = (event: MouseEvent) => {
    // A double click is one decision, not two.
    if (event.detail > 1) return;

    setArmed(!isArmed);
    if (isArmed) onConfirm();
  };
  return (
    <button type="button" class={isArmed ? "danger" : ""} onClick={press} onBlur={() => setArmed(false)}>
      {isArmed ? `Confirm: ${children.toLowerCase()}` : children}
    </button>
  );
}

export function Form({ onSubmit, children, ...rest }: { onSubmit(): void; children: ComponentChildren; class: string }) {
  const submit = (event: Event) => {
    event.preventDefault();
    onSubmit();
  };
  return (
    <form {...rest} onSubmit={submit}>
      {children}
    </form>
  );
}
