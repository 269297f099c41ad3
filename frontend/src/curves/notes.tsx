import { address, type Parameters } from "../api/client";
import type { Provenance, Table, Warning } from "../api/types";
import { Message } from "../controls";

export function Warnings({ warnings, about }: { warnings: Warning[]; about?: string }) {
  return (
    <>
      {warnings.map(({ message }) => (
        <p class="notice">
          {about && <b>{about}: </b>}
          <Message text={message} />
        </p>
      ))}
    </>
  );
}

export function Equations({ table }: { table: Table }) {
  const fitted = table.equations.filter(({ form }) => form === "idf_cc");
  if (!fitted.length) return null;
  return (
    <details>
      <summary>Equations, with i in mm/h and t in hours</summary>
      <ul>
        {fitted.map(({ return_period_yr, a, b, t0_h, max_error_percent }) => (
          <li>
            {return_period_yr} years: i = {a.toFixed(2)} (t + {t0_h.toFixed(3)})<sup>{b.toFixed(3)}</sup>, within{" "}
            {Math.ceil(max_error_percent)}% of the table
          </li>
        ))}
      </ul>
    </details>
  );
}

interface SourcesProps {
  provenance: Provenance;
  path: string;
  parameters: Parameters;
}

export function Sources({ provenance, path, parameters }: SourcesProps) {
  return (
    <p class="sources">
      {["csv", "json"].map((format) => (
        <a href={address(path, { ...parameters, format })} download={`${path.replaceAll("/", "-")}.${format}`}>
          Download {format.toUpperCase()}
        </a>
      ))}
      {provenance.data.map(({ name, version, credit }) => (
        <small>
          {name}, version {version}. {credit}
        </small>
      ))}
    </p>
  );
}
