import type { View, VolumeSettings } from "../view.ts";

/** The whole volume, a little from the left and from above so that it is seen to have depth. */
export const DEFAULT_POSE = { azimuth: 30, elevation: 20, roll: 0, zoom: 1, center: [0.5, 0.5, 0.5] } as const;

const DEFAULTS: VolumeSettings = {
  ...DEFAULT_POSE,
  rendering: "max",
  density: 1,
  smooth: true,
  outline: true,
  level: null,
  crop: {},
  clip: {},
};

export function volumeSettingsOf({ volume }: View): VolumeSettings {
  return {
    ...DEFAULTS,
    ...Object.fromEntries(Object.entries(volume ?? {}).filter(([, value]) => value !== undefined)),
  };
}

/** The settings that differ from their defaults. */
export function changedVolumeSettings({ volume }: View): View["volume"] {
  const defaults = new Map(Object.entries(DEFAULTS));
  const differs = ([name, value]: [string, unknown]) => JSON.stringify(value) !== JSON.stringify(defaults.get(name));
  return Object.fromEntries(Object.entries(volume ?? {}).filter(differs));
}
