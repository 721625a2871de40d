// Bundles the page into the folder that is given, with the licences of the packages that go into it.
import { build } from "esbuild";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";

const folder = argv[2];
await build({
  entryPoints: { console: "page/main.tsx" },
  outdir: folder,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  logLevel: "error",
});

const licences = ["preact", "lightweight-charts"].map(
  (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
);
const { version, license, author } = JSON.parse(readFileSync("node_modules/fancy-canvas/package.json", "utf8"));
writeFileSync(join(folder, "licenses.txt"), [...licences, `fancy-canvas ${version}, by ${author}: ${license}\n`].join("\n\n"));
