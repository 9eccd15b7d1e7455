import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { decode } from "fast-png";
import { freePorts, startService } from "../../scripts/servers/service.ts";
import { PYTHON } from "./interpreter.ts";

/** Each cell shows a viewer and talks to it while it is still running. */
const cell = (options, z) => `import coverslip, numpy as np
from IPython.display import display
stack = np.arange(40, 240, 40).reshape(5, 1, 1) * np.ones((30, 40))
viewer = coverslip.view(stack, view={"channels": [{"window": [0, 255]}]}, ui="none", height=120${options})
display(viewer)
opened = viewer.get_view(timeout=90)["index"]["z"]
viewer.set_view(index={"z": ${z}})
viewer.call("idle", timeout=90)
print("went from", opened, "to", viewer.get_view()["index"]["z"])`;

const NOTEBOOK = {
  nbformat: 4,
  nbformat_minor: 4,
  metadata: { kernelspec: { name: "python3", display_name: "Python 3" } },
  cells: [cell(", proxy=False", 4), cell("", 0)].map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  })),
};

test.use({ viewport: { width: 1000, height: 1100 } });

test("JupyterLab shows viewers inline, directly and through jupyter-server-proxy", async ({ page }, info) => {
  const home = info.outputPath("home");
  mkdirSync(home);
  writeFileSync(`${home}/view.ipynb`, JSON.stringify(NOTEBOOK));
  const [port] = await freePorts(1);
  const token = crypto.randomUUID();
  const settings = {
    "ServerApp.ip": "127.0.0.1",
    "ServerApp.port": port,
    "ServerApp.root_dir": home,
    "ServerApp.base_url": "/user/name/",
    "IdentityProvider.token": token,
    "LabApp.expose_app_in_browser": "True",
    "LabApp.extension_manager": "readonly",
    "LabApp.news_url": "None",
    "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
  };
  const options = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  const folders = ["CONFIG", "DATA", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, `${home}/.${kind}`]);
  const lab = await startService(port, PYTHON, ["-m", "jupyterlab", "--no-browser", "--allow-root", ...options], {
    ...Object.fromEntries(folders),
    IPYTHONDIR: `${home}/.ipython`,
    JUPYTERHUB_SERVICE_PREFIX: "/user/name/",
  });
  try {
    await page.goto(`${lab.origin}/user/name/lab/tree/view.ipynb?token=${token}`);
    await expect(page.getByText(/\| Idle/)).toBeVisible({ timeout: 90_000 });
    await page.evaluate(() => void window.jupyterapp.commands.execute("notebook:run-all-cells"));
    await expect(page.getByText("went from 2 to 4")).toBeVisible({ timeout: 90_000 });
    await expect(page.getByText("went from 2 to 0")).toBeVisible({ timeout: 90_000 });

    const frames = page.getByTitle("Coverslip", { exact: true });
    await expect(frames.first()).toHaveAttribute("src", /^http:\/\/127\.0\.0\.1:/);
    await expect(frames.last()).toHaveAttribute("src", /^\/user\/name\/proxy\/\d+\//);
    const link = page.getByRole("link", { name: "Open in a new tab" }).last();
    await expect(link).toHaveAttribute("href", await frames.last().getAttribute("src"));
    for (const [i, grey] of [200, 40].entries()) {
      const { width, height, channels, data } = decode(await frames.nth(i).screenshot());
      const middle = ((height >> 1) * width + (width >> 1)) * channels;
      expect([...data.slice(middle, middle + 3)]).toEqual([grey, grey, grey]);
    }
  } finally {
    await lab.close();
  }
});
