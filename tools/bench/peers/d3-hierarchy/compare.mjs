// Packs the lists from `bench_pack peer` with packSiblings, and prints both sides' figures. Shares
// are of the enclosing circle, which packSiblings centres on the origin. d3 gets each list as it is,
// and all but the longest sorted as well; its better time and its better share are shown. The
// longest takes it minutes when sorted.
import { readFileSync } from "node:fs";
import { packSiblings } from "d3-hierarchy";

function measure(radii) {
  // d3's tolerance is absolute, so it is given radii of the size of pixels.
  const scale = 1 / radii.reduce((least, radius) => Math.min(least, radius));
  const circles = radii.map((radius) => ({ r: radius * scale, x: 0, y: 0 }));
  const before = process.cpuUsage();
  packSiblings(circles);
  const { user, system } = process.cpuUsage(before);
  const reach = circles.reduce((most, { x, y, r }) => Math.max(most, Math.hypot(x, y) + r), 0);
  const weight = circles.reduce((sum, { r }) => sum + r ** 2, 0);
  return [(user + system) / 1e6, weight / reach ** 2];
}

const lists = readFileSync(0, "utf8").trim().split("\n").map((line) => JSON.parse(line));
console.log("| Areas | n | d3, ms | Share | Effort 0.01, ms | Share | Effort 1, ms | Share |");
console.log("|---|--:|--:|--:|--:|--:|--:|--:|");
for (const { name, radii, quick, usual } of lists) {
  const orders = radii.length > 5000 ? [radii] : [radii, [...radii].sort((a, b) => b - a)];
  const runs = orders.map(measure);
  const peer = [Math.min(...runs.map((run) => run[0])), Math.max(...runs.map((run) => run[1]))];
  const cells = [peer, quick, usual].flatMap(([seconds, share]) => [
    Number((1e3 * seconds).toPrecision(3)),
    share.toFixed(3),
  ]);
  console.log(`| ${[name, radii.length, ...cells].join(" | ")} |`);
}
