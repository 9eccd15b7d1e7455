/** Runs in the viewer's page, before the viewer. It passes Python's calls on to `window.coverslip`. */

const REPORT_MS = 200;

// The viewer writes its View over this.
const fragment = location.hash.slice(1);

function connect(viewer) {
  const socket = new WebSocket(new URL("socket", import.meta.url).href.replace(/^http/, "ws"));
  const send = (message) => socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify(message));
  socket.onopen = () => send({ fragment });

  let changed = Promise.resolve();
  socket.onmessage = ({ data }) => {
    const { id, method, params } = JSON.parse(data);
    const answered = changed
      .then(() => viewer[method](params ?? undefined))
      .then(
        (result) => send({ id, result: result ?? null }),
        (error) => send({ id, error: error.message }),
      );
    // Later calls see the change.
    if (method === "setView") changed = answered;
  };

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

addEventListener("DOMContentLoaded", () => connect(window.coverslip));
