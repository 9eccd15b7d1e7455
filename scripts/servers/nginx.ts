import { spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { LoopbackServer } from "../loopback.ts";
import { builtSite } from "../serve.ts";
import { settingsUnder } from "./manual.ts";
import { freePorts, startService } from "./service.ts";

export interface Nginx extends LoopbackServer {
  /** The address of the viewer, which is on another origin than the data. */
  site: string;
}

const SITE_PATH = "/tools/coverslip/";

export function findNginx(): string {
  // Debian keeps it outside the PATH of ordinary users.
  const nginx = ["nginx", "/usr/sbin/nginx"].find((command) => spawnSync(command, ["-v"]).status === 0);
  if (!nginx) throw new Error("nginx is not installed. Install it (apt-get install nginx, or brew install nginx).");
  return nginx;
}

function configuration(folder: string, dataPort: string, sitePort: string): string {
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path temp;`);
  return `
    daemon off;
    master_process off;
    pid nginx.pid;
    error_log stderr;
    events {}
    http {
      access_log off;
      ${temporary.join(" ")}
      types { text/html html; text/javascript js; text/css css; image/svg+xml svg; application/json json; }
      default_type application/octet-stream;
      server {
        listen 127.0.0.1:${dataPort};
        ${settingsUnder("nginx").replace("/srv", `"${folder}"`)}
        location /no-cors/ { alias "${folder}/data/"; }
      }
      server {
        listen 127.0.0.1:${sitePort};
        root "${folder}";
        # As for a single-page application, any absent file is answered with the page.
        try_files $uri $uri/ ${SITE_PATH}index.html;
      }
    }`;
}

/** Serves the built site, and `data/` in this folder. Everything that nginx writes stays in the folder. */
export async function startNginx(folder: string): Promise<Nginx> {
  const [dataPort = "", sitePort = ""] = await freePorts(2);
  cpSync(builtSite(), join(folder, SITE_PATH), { recursive: true });
  writeFileSync(join(folder, "nginx.conf"), configuration(folder, dataPort, sitePort));
  const server = await startService(dataPort, findNginx(), ["-p", folder, "-c", "nginx.conf", "-e", "stderr"]);
  return { ...server, site: `http://127.0.0.1:${sitePort}${SITE_PATH}` };
}
