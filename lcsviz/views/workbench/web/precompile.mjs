// Run by Node.js in a folder that packing.py has filled: see precompile.py.
import { loadPyodide } from "./pyodide.mjs";

// Node's own report would quote a whole line of minified source.
process.on("uncaughtException", (error) => {
  console.error(String(error).trim().split("\n").slice(-3).join(" "));
  process.exit(1);
});

const python = await loadPyodide({ env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONHASHSEED: "0" } });
for (const name of ["app", "out"]) {
  python.FS.mkdir(`/${name}`);
  python.FS.mount(python.FS.filesystems.NODEFS, { root: name }, `/${name}`);
}
python.pyimport("sys").path.insert(0, "/app");
python.pyimport("lcsviz.views.workbench.precompile").write_bytecode("/out");
