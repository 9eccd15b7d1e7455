/** Runs in the viewer's page, before the viewer. It passes Python's calls on to `window.coverslip`. */

const REPORT_MS = 200;
/** As text, much more would not fit in a string. */
const MOST_BYTES = 2 ** 28;
/** A proxy may drop a quiet socket, and a laptop may sleep. A viewer that was closed never answers again. */
const RECONNECT_MS = [200, 1000, 3000, 10_000, 30_000];

// The viewer writes its View over this.
let fragment = location.hash.slice(1);
let socket;

function send(message) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function base64Of(blob) {
  if (blob.size > MOST_BYTES) throw new Error("The result is over 256 MiB, which is the limit for sending to Python.");
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

async function outcomeOf(result) {
  if (result instanceof Blob) return { bytes: await base64Of(result) };
  // JSON has no NaN and no infinity, which a pixel may be.
  if (typeof result === "number" && !Number.isFinite(result)) return { float: String(result) };
  return { result: result ?? null };
}

function connect(viewer, failures) {
  socket = new WebSocket(new URL("socket", import.meta.url).href.replace(/^http/, "ws"));
  socket.onopen = () => {
    send({ fragment });
    // From now on the page has a View of its own, which an earlier one must not replace.
    fragment = null;
    failures = 0;
  };
  socket.onclose = () => {
    if (failures < RECONNECT_MS.length) setTimeout(connect, RECONNECT_MS[failures], viewer, failures + 1);
  };

  let changed = Promise.resolve();
  socket.onmessage = ({ data }) => {
    const { id, method, params } = JSON.parse(data);
    const answered = changed
      .then(() => {
        if (!Object.hasOwn(viewer, method)) throw new Error(`The viewer has no method "${method}".`);
        return viewer[method](params ?? undefined);
      })
      .then(outcomeOf)
      .then(
        (outcome) => send({ id, ...outcome }),
        (error) => send({ id, error: error.message }),
      );
    // Later calls see the change.
    if (method === "setView") changed = answered;
  };
}

function reportViews(viewer) {
  let latest;
  viewer.on("view", (view) => {
    if (!latest) {
      setTimeout(() => {
        send({ view: latest });
        latest = undefined;
      }, REPORT_MS);
    }
    latest = view;
  });
}

addEventListener("DOMContentLoaded", () => {
  connect(window.coverslip, 0);
  reportViews(window.coverslip);
  // A change of View is no sign of use, since Python changes that of every page.
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    addEventListener(type, () => send({ used: true }), { capture: true, passive: true });
  }
});
