import { send } from "../api/client";
import { asFailure, Failure, isStale } from "../api/failure";
import { isSignedIn } from "../api/tokens";
import type { Doc } from "../api/types";
import { edit } from "../api/useAnswer";
import { t } from "../language";
import { parsePlace, placeCode, placeText, type Place } from "../map/place";
import { Action, Field } from "../ui/actions";
import { announce } from "../ui/status";
import { change, link, only } from "../view";
import { attachReadings, hasReadings } from "./attaching";
import { maximaCells } from "./cells";
import { clearDraft, draft, originOf, replaceDraft, revise, stopEditing, withoutFiles } from "./draft";
import { merged } from "./merging";
import { packMaxima, type Maxima } from "./packing";
import { isElsewhere, notesOf, type Reading } from "./reading";

type Station = Doc<"OwnStation">;

// Browsers hold addresses of 2 MB, and some much less.
const MOST_LETTERS = 200_000;

export function placeFrom(text: string): Place {
  const place = parsePlace(text);
  if (!place) throw new Failure(t("Give the place as a latitude and a longitude, such as 43.03, -81.15."));
  return place;
}

function withWarnings(read: Doc<"ReadMaxima">): Maxima {
  const { years, durations_min, depth_mm } = read;
  return { years, durations_min, depth_mm, warnings: notesOf(read).warnings };
}

async function draw(maxima: Doc<"ReadMaxima">) {
  const { name, point } = draft.peek();
  const data = packMaxima(withWarnings(maxima));
  if (data.length > MOST_LETTERS)
    throw new Failure(t("This table is too large for a link. Use the command or the API."));
  revise({ drawn: data });
  change(only({ data, name, point: point.trim() && placeCode(placeFrom(point)), tab: "historical", map: "" }));
}

/** After someone else's edit, the draft becomes their version with the user's changes. Nothing is saved yet. */
async function loadLatest(old: Station, mine: Doc<"Maxima">) {
  const latest = await send<Station>({ path: `me/stations/${old.id}` });
  const [maxima, changes] = merged(old.maxima, mine, latest.maxima);
  const now = draft.peek();
  replaceDraft({
    ...withoutFiles(now),
    cells: maximaCells(maxima),
    origin: now.origin ?? originOf(null),
    name: now.name === old.name ? latest.name : now.name,
    point: now.point === placeCode(old) ? placeCode(latest) : now.point,
    editing: latest,
    changes,
  });
}

async function save({ maxima, request }: Reading, old?: Station) {
  const { name, point, files, cells, readings } = draft.peek();
  if (!name.trim()) throw new Failure(t("Give the station a name."));
  const body = { ...old, name, ...placeFrom(point), maxima: withWarnings(maxima!) };
  const saved = await edit<Station>(
    old
      ? { path: `me/stations/${old.id}`, method: "PUT", etag: old.etag, body }
      : { path: "me/stations", method: "POST", body },
  ).catch((error) => (isStale(error) ? undefined : Promise.reject(error)));
  if (!saved) return loadLatest(old!, maxima!);
  const { id, etag } = saved;
  // From the files, the server words the warnings in both languages. The station is whole without that.
  if (request && files.length)
    await edit({ path: `me/stations/${id}/maxima`, method: "PUT", etag, ...request }).catch(() => {});
  const fault = readings && (await attachReadings(id, readings).catch(asFailure));
  const isOutdated = old && files.length && !readings && (await hasReadings(id));
  announce(
    fault
      ? t("{name} was saved, but its readings were not, so it cannot be simulated yet. {cause}", {
          name,
          cause: fault.message,
        })
      : isOutdated
        ? t("{name} was saved. Simulate still uses its earlier readings, which can be removed under Manage.", { name })
        : t("{name} was saved.", { name }),
  );
  // The user may have gone on to other data meanwhile.
  if (draft.peek().cells !== cells) return;
  clearDraft();
  change(only({ station: id, tab: "historical", map: "" }));
}

/** What to do with the data, once they have been read. */
export function Keep({ reading }: { reading: Reading }) {
  const { name, point, editing } = draft.value;
  const { maxima, station } = reading;
  return (
    <section class="card" aria-label={t("Get curves")}>
      <div class="controls halves">
        <Field
          label={t("Name")}
          maxLength={120}
          value={name}
          onInput={(event) => revise({ name: event.currentTarget.value })}
        />
        <Field
          label={t("Latitude, longitude")}
          placeholder="43.03, -81.15"
          value={point}
          onInput={(event) => revise({ point: event.currentTarget.value })}
        />
      </div>
      <small>{t("The place is needed for future curves, and to save.")}</small>
      {station && isElsewhere(station, point) && (
        <p class="notice">
          {t("The files say that they are from {name}, at {place}.", { name: station.name, place: placeText(station) })}{" "}
          <button
            type="button"
            class="remedy"
            onClick={() => stopEditing({ name: station.name, point: placeCode(station) })}
          >
            {t("Use that name and place")}
          </button>
        </p>
      )}
      <fieldset class="controls" disabled={!maxima}>
        <Action primary work={() => draw(maxima!)}>
          {t("Get curves")}
        </Action>
        {isSignedIn() && editing && <Action work={() => save(reading, editing)}>{t("Save the changes")}</Action>}
        {isSignedIn() ? (
          <Action work={() => save(reading)}>{t("Save as a new station")}</Action>
        ) : (
          <a href={link({ page: "account" })}>{t("Sign in to save, attach and share")}</a>
        )}
      </fieldset>
    </section>
  );
}
