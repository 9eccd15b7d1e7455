import type { Window } from "../../model/image.ts";
import { DATA_TYPES, type DataType, isFloat } from "../../model/pixels.ts";
import type { Distribution } from "../../model/statistics.ts";

function hull(...ranges: (Window | undefined)[]): Window {
  const given = ranges.filter((range) => range !== undefined);
  return [Math.min(...given.map(([low]) => low)), Math.max(...given.map(([, high]) => high))];
}

/**
 * The ranges that a contrast control can span: that of the data, and the full one of the file or the data type.
 * The full one is preferred unless it is only the type's, and would leave the histogram a sliver.
 */
export function contrastRanges(
  window: Window,
  values: Distribution | undefined,
  bounds: Window | undefined,
  dtype: DataType,
) {
  const [least, greatest] = [values?.[0], values?.at(-1)];
  const data = hull(window, least === undefined || greatest === undefined ? undefined : [least, greatest]);
  const typeRange: Window | undefined =
    DATA_TYPES[dtype].bytes <= 2 && !isFloat(dtype) ? DATA_TYPES[dtype].range : undefined;
  const full = hull(window, bounds ?? typeRange ?? data);
  const isFilesOwn = bounds !== undefined && bounds[1] < DATA_TYPES[dtype].range[1] && !isFloat(dtype);
  const share = (data[1] - data[0]) / (full[1] - full[0]);
  return { data, full, preferFull: share > (isFilesOwn ? 1 / 50 : 1 / 4) };
}
