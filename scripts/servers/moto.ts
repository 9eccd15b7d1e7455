import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { LoopbackServer } from "../loopback.ts";
import { settingsUnder } from "./manual.ts";
import { freePorts, startService } from "./service.ts";

export interface Moto extends LoopbackServer {
  /** A presigned URL of the private object. */
  signedUrl: string;
}

const PACKAGES = ["moto[s3]==5.2.1", "flask", "flask-cors"];
const VENV = fileURLToPath(new URL(".venv", import.meta.url));
const PYTHON = join(VENV, "bin", "python");

export function installMoto(): void {
  const receipt = join(VENV, `installed ${PACKAGES.join(" ")}`);
  if (existsSync(receipt) && existsSync(PYTHON)) return;
  if (spawnSync("python3", ["-m", "venv", "--clear", VENV]).status !== 0) {
    throw new Error("python3, or its venv module, is not installed. Install it (apt-get install python3-venv).");
  }
  console.log("Installing moto, an S3-compatible server.");
  execFileSync(PYTHON, ["-m", "pip", "install", "--quiet", ...PACKAGES], { stdio: "inherit" });
  writeFileSync(receipt, "");
}

/**
 * Starts an S3-compatible server, and fills its buckets from a folder as upload.py says. Unlike S3, moto does not apply
 * a bucket's CORS rule to errors: either "everything" has CORS headers, or only successes do, "by rule".
 */
export async function startMoto(folder: string, cors: "everything" | "by rule"): Promise<Moto> {
  const [port = ""] = await freePorts(1);
  const env = { MOTO_DISABLE_GLOBAL_CORS: cors === "by rule" ? "true" : "" };
  const server = await startService(port, PYTHON, ["-m", "moto.server", "-H", "127.0.0.1", "-p", port], env);
  try {
    const upload = fileURLToPath(new URL("upload.py", import.meta.url));
    const signedUrl = execFileSync(PYTHON, [upload, server.origin, folder, settingsUnder("S3")], { encoding: "utf8" });
    return { ...server, signedUrl: signedUrl.trim() };
  } catch (error) {
    await server.close();
    throw error;
  }
}
