/** What the colours of a picture stand for. */

import { invert, mapRect, rectAt } from "../../model/geometry.ts";
import { range } from "../../model/numbers.ts";
import { colorRamp } from "../../model/shading.ts";
import { formatNumber } from "../../model/units.ts";
import { type Look, looksOf } from "../../view/channels/looks.ts";
import { isHidden } from "../../view/layout/layers.ts";
import { worldToScreen } from "../../view/navigation/camera.ts";
import type { Entry } from "../../view/scene/entry.ts";
import type { Session } from "../../view/session.ts";
import { cameraOf, type State } from "../../view/state.ts";
import { subjectOf } from "../../view/volume/shot.ts";
import { categoryColor, coloringOf, scaleColor } from "../groups/column-colors.ts";

export interface LegendRow {
  text: string;
  /** One colour, or the stops of a ramp. */
  colors: string[];
  /** It stands for the outline of a well. */
  isOutline?: boolean;
}

const MOST_VISITED = 2000;
const MOST_ROWS = 40;
const STOPS = 8;

const ramp = (colorAt: (share: number) => string) => range(STOPS + 1).map((i) => colorAt(i / STOPS));

function entriesInView(state: State): Entry[] {
  const [{ layout, view, canvas }, camera] = [state, cameraOf(state)];
  if (view.mode === "volume") return [subjectOf(state) ?? []].flat();
  const entries: Entry[] = [];
  if (camera) {
    const area = mapRect(invert(worldToScreen(camera, canvas)), rectAt([0, 0], canvas));
    layout.walk(area, ({ entry }) => !isHidden(layout, view, entry) && entries.push(entry) < MOST_VISITED);
  }
  return entries.slice(0, MOST_VISITED);
}

function rowOf({ windows }: Session, look: Look): LegendRow {
  if (!look.colormap && !look.invert) return { text: look.name, colors: [look.color] };
  const [colorAt, limits] = [colorRamp(look), windows.peek(look)?.map((limit) => formatNumber(limit))];
  return {
    text: limits ? `${look.name}, ${limits.join(" to ")}` : look.name,
    colors: ramp((share) => `rgb(${colorAt(share).map(Math.round).join(" ")})`),
  };
}

function plateMapRows({ plateMap, view }: State): LegendRow[] {
  const column = view.mode === "volume" ? undefined : coloringOf(plateMap, view.table?.colorBy);
  if (!column) return [];
  if (column.kind === "category")
    return column.categories.map((text, i) => ({ text, colors: [categoryColor(i)], isOutline: true }));
  const text = `${column.name}, ${formatNumber(column.min)} to ${formatNumber(column.max)}${column.logarithmic ? " (log)" : ""}`;
  return [{ text, colors: ramp(scaleColor), isOutline: true }];
}

/** The channels that are shown, each once, and the plate map's colours. A photograph needs no legend. */
export function legendOf(session: Session): LegendRow[] {
  const { state } = session;
  const channels = entriesInView(state).flatMap((entry) => {
    const { image } = entry;
    const looks = image?.role === "intensity" && !image.rgb ? looksOf(state.scene, state.view, entry, image) : [];
    return looks.filter(({ visible }) => visible).map((look) => rowOf(session, look));
  });
  const rows = [...new Map(channels.map((row) => [JSON.stringify(row), row])).values(), ...plateMapRows(state)];
  if (rows.length <= MOST_ROWS) return rows;
  return [...rows.slice(0, MOST_ROWS - 1), { text: `and ${rows.length - MOST_ROWS + 1} more`, colors: [] }];
}
