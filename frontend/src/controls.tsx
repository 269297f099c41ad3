import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Answer } from "./api/client";

interface ChoiceProps {
  label: string;
  value: string;
  options: [value: string, text: string][];
  onChange: (value: string) => void;
}

export function Choice({ label, value, options, onChange }: ChoiceProps) {
  const id = useId();
  // A link may carry a value that is not on offer. The menu must still show what is in force.
  const shown = options.some(([option]) => option === value) ? options : [...options, [value, value]];
  return (
    <div class="control">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {shown.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface LoadedProps<T> {
  answer: Answer<T>;
  children: (data: T) => ComponentChildren;
}

export function Loaded<T>({ answer, children }: LoadedProps<T>) {
  if (answer.data) return <>{children(answer.data)}</>;
  return answer.error ? (
    <p class="failure" role="alert">
      <Message text={answer.error} />
    </p>
  ) : (
    <p class="loading" role="status">
      Loading…
    </p>
  );
}

/** The server puts commands between backticks. */
export function Message({ text }: { text: string }) {
  return <>{text.split("`").map((piece, at) => (at % 2 ? <code>{piece}</code> : piece))}</>;
}
