// Type-checks the JavaScript by its JSDoc comments. The files in unchecked.json have none. tsc
// cannot leave out a file that a checked one imports, so their complaints are dropped here.
import { spawnSync } from "node:child_process";
import unchecked from "./unchecked.json" with { type: "json" };

const tsc = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "--pretty", "false"], {
  encoding: "utf8",
  maxBuffer: Infinity,
});
const all = tsc.stdout.split(/\n(?=\S)/).filter((complaint) => complaint.trim());
const kept = all.filter((complaint) => !unchecked.some((file) => complaint.startsWith(`${file}(`)));
const crashed = tsc.status !== 0 && all.length === 0;
console.log(crashed ? tsc.stderr : kept.join("\n") || "The JavaScript's types are in order.");
process.exitCode = crashed || kept.length ? 1 : 0;
