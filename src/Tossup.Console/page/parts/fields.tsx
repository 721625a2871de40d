import type { Ref } from "preact";
import { useId } from "preact/hooks";

interface Bound<T> {
  label: string;
  value: T;
  onChange(value: T): void;
}

/** Each is a value, or a value and its name. */
type Options<T> = readonly (T | readonly [T, string])[];

interface TextProps extends Bound<string> {
  placeholder?: string;
  required?: boolean;
  /** Makes it a number's field. */
  pattern?: string;
  inputRef?: Ref<HTMLInputElement>;
  suggestions?: string[];
}

const named = <T extends string>(options: Options<T>) =>
  options.map((option) => (typeof option === "string" ? ([option, option] as const) : option));

export function TextField({ label, onChange, inputRef, suggestions, ...input }: TextProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        {...input}
        id={id}
        ref={inputRef}
        list={suggestions && `${id}-list`}
        inputMode={input.pattern ? "decimal" : "text"}
        autocomplete="off"
        spellcheck={false}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((text) => (
            <option key={text} value={text} />
          ))}
        </datalist>
      )}
    </div>
  );
}

export function Choice<T extends string>({ label, value, onChange, options }: Bound<T> & { options: Options<T> }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value as T)}>
        {named(options).map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Segments<T extends string>({ label, value, onChange, options }: Bound<T> & { options: Options<T> }) {
  return (
    <div class="segments" role="group" aria-label={label}>
      {named(options).map(([option, name]) => (
        <button key={option} type="button" value={option} aria-pressed={option === value} onClick={() => onChange(option)}>
          {name}
        </button>
      ))}
    </div>
  );
}

export function Tick({ label, value, onChange }: Bound<boolean>) {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} /> {label}
    </label>
  );
}

/** The key "/" goes to a view's search. */
export function Search({ label, value, onChange }: Bound<string>) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      maxLength={200}
      spellcheck={false}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}
