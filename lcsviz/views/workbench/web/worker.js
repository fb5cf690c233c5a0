// The worker: it opens the archive of packing.py, starts Pyodide, and passes calls to worker.py.
// python.js starts it from this text, as a classic script.

const scope = /** @type {any} */ (globalThis);
const send = scope.postMessage.bind(scope);

/** @param {string} text */
function fromBase64(text) {
  const native = /** @type {any} */ (Uint8Array).fromBase64;
  if (native) return native.call(Uint8Array, text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** @param {string[]} parts */
async function unpack(parts) {
  const packed = /** @type {any} */ (new Response(new Blob(parts.map(fromBase64))).body);
  const stream = packed.pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = bytes.indexOf(10) + 1;
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  return new Map(index.map(([name, size]) => [name, bytes.subarray(at, (at += size))]));
}

/** @param {string} source */
function runScript(source) {
  const { importScripts } = scope;
  scope.importScripts = undefined; // or Pyodide refuses a classic worker
  try {
    (0, eval)(source);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    // The host's Content-Security-Policy forbids eval.
    importScripts.call(scope, URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  }
}

/** @param {string[]} parts */
async function start(parts) {
  await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)); // throws where forbidden
  const files = await unpack(parts);
  const text = (/** @type {string} */ name) => new TextDecoder().decode(files.get(name));
  const headers = { "Content-Type": "application/wasm" };
  scope.fetch = async (/** @type {URL | string} */ url) =>
    new Response(files.get(String(url).replace("file:///", "")), { headers });
  // Pyodide reports WebAssembly that the browser cannot run only as a warning, and then hangs.
  console.warn = (fault) => fault instanceof Error && send({ failed: String(fault) });
  runScript(text("pyodide.js"));
  const python = await scope.loadPyodide({
    indexURL: "file:///",
    createPyodideModule: scope.createPyodideModule,
    lockFileContents: JSON.parse(text("pyodide-lock.json")),
    env: { PYTHONDONTWRITEBYTECODE: "1" },
    jsglobals: {},
  });
  for (const [name, bytes] of files) {
    if (!name.startsWith("app/")) continue;
    python.FS.mkdirTree(`/${name.replace(/\/[^/]*$/, "")}`);
    python.FS.writeFile(`/${name}`, bytes);
  }
  files.clear();
  python.pyimport("sys").path.insert(0, "/app");
  // What imports make lasts, so the garbage collector would only go over it again and again.
  const collector = python.pyimport("gc");
  collector.disable();
  const { answer } = python.pyimport("lcsviz.views.workbench.worker");
  collector.freeze();
  collector.enable();
  return answer;
}

/** @type {(name: string, request: string, report: (json: string) => void) => string} */
let answer;

scope.onmessage = async (/** @type {MessageEvent} */ { data }) => {
  try {
    if (data.parts) {
      answer = await start(data.parts);
      send({ answer: "null" });
    } else send({ answer: answer(data.name, data.request, (report) => send({ report })) });
  } catch (error) {
    send({ failed: String(error).trim().split("\n").at(-1) });
  }
};
