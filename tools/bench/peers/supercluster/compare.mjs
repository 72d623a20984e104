// Usage: node --expose-gc compare.mjs NAME FILE FIGURES
// Gives supercluster the points and viewports that bench_clusters wrote, and prints a row for each
// library. Its memory is what it keeps after a collection, without its input; ours is the peak.
import { readFileSync } from "node:fs";
import Supercluster from "supercluster";

const [name, path, figures] = process.argv.slice(2);
const ours = JSON.parse(figures);
const values = new Float64Array(new Uint8Array(readFileSync(path)).buffer);
const features = Array.from({ length: ours.count }, (_, i) => ({
  type: "Feature",
  properties: null,
  geometry: { type: "Point", coordinates: [values[2 * i], values[2 * i + 1]] },
}));
const boxes = [];
for (let at = 2 * ours.count; at < values.length; at += 4) boxes.push([...values.subarray(at, at + 4)]);

function seconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

function bytes() {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const theirs = { bytes: -bytes() };
const index = new Supercluster({ radius: 40, extent: 512, minZoom: 0, maxZoom: 16 });
theirs.load = theirs.add = theirs.remove = seconds(() => index.load(features));
theirs.bytes += bytes();
const show = () => {
  const shown = boxes.reduce((sum, box, i) => sum + index.getClusters(box, i % 17).length, 0);
  theirs.shown = Math.floor(shown / boxes.length);
};
theirs.view = Math.min(seconds(show), seconds(show)) / boxes.length; // the first warms it up

const micro = (time) => Number((1e6 * time).toPrecision(3)).toLocaleString("en");
for (const [library, row] of [["disperse", ours], ["supercluster", theirs]]) {
  const cells = [`${features.length} ${name}`, library, row.load.toFixed(2), (row.bytes / 1e6).toFixed(0),
    micro(row.view), row.shown, micro(row.add), micro(row.remove)];
  console.log(`| ${cells.join(" | ")} |`);
}
