import { installMoto } from "./moto.ts";
import { findNginx } from "./nginx.ts";

/** Runs once before the tests, so that a missing program is reported once. */
export default function prepare(): void {
  findNginx();
  installMoto();
}
