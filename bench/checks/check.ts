import type { Dataset } from "../data/datasets.ts";
import type { Finding } from "../markdown.ts";
import type { Setup } from "../visit.ts";

/** Something measured of Coverslip alone. */
export interface Check {
  name: string;
  datasets: Dataset[];
  run(servers: Pick<Setup, "site" | "data">): Promise<Finding[]>;
}
