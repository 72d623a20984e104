// spread --circles beside d3-force's forceCollide, on circles that cover half of a square, with
// radii from 0.1 to 1, uniform in their logarithm.
//
// d3-force runs the usual recipe for a cartogram: forceX and forceY to the centres, forceCollide,
// and 300 ticks. Times are processor time; spread's is the whole process.
import { spawnSync } from "node:child_process";
import { forceCollide, forceSimulation, forceX, forceY } from "d3-force";

const TICKS = 300;
const COVERAGE = 0.5;
const VISIBLE = 0.01; // an overlap counts from this share of the two radii
const RUNS = 10; // of spread, whose time would otherwise be below the clock's step

let state = 1;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;

function makeCircles(count) {
  const radii = Array.from({ length: count }, () => 0.1 ** uniform());
  const side = Math.sqrt(radii.reduce((area, r) => area + Math.PI * r * r, 0) / COVERAGE);
  return radii.map((r) => ({ x: side * uniform(), y: side * uniform(), r }));
}

function judge(circles, points, seconds) {
  let [overlaps, squares] = [0, 0];
  points.forEach((a, i) => {
    squares += (a.x - circles[i].x) ** 2 + (a.y - circles[i].y) ** 2;
    for (let j = 0; j < i; j++) {
      const reach = (1 - VISIBLE) * (circles[i].r + circles[j].r);
      overlaps += (a.x - points[j].x) ** 2 + (a.y - points[j].y) ** 2 < reach * reach;
    }
  });
  return { overlaps, move: Math.sqrt(squares / points.length), seconds };
}

function runPeer(circles) {
  const nodes = circles.map((circle) => ({ ...circle }));
  const start = process.cpuUsage();
  forceSimulation(nodes)
    .force("x", forceX((_, i) => circles[i].x))
    .force("y", forceY((_, i) => circles[i].y))
    .force("collide", forceCollide((node) => node.r))
    .stop()
    .tick(TICKS);
  const { user, system } = process.cpuUsage(start);
  return judge(circles, nodes, (user + system) / 1e6);
}

function runSpread(circles) {
  const script = 'TIMEFORMAT="%U %S"; time "$0" spread --circles 3';
  let [points, seconds] = [[], 0];
  for (let run = 0; run < RUNS; run++) {
    const { status, stdout, stderr } = spawnSync("bash", ["-c", script, process.argv[2]], {
      input: circles.map(({ x, y, r }) => `${x},${y},${r}\n`).join(""),
      encoding: "utf8",
      env: { ...process.env, LC_ALL: "C" },
    });
    if (status !== 0) {
      throw new Error(stderr);
    }
    const rows = stdout.trim().split("\n").slice(1);
    points = rows.map((row) => row.split(",").map(Number)).map(([, x, y]) => ({ x, y }));
    seconds += stderr.split(" ").reduce((sum, time) => sum + Number(time), 0) / RUNS;
  }
  return judge(circles, points, seconds);
}

console.log("| Circles | Overlaps, spread / d3-force | Move, spread / d3-force | Seconds, spread / d3-force | Speed-up |");
console.log("|--:|--:|--:|--:|--:|");
for (const count of [50, 3000, 10000]) {
  const circles = makeCircles(count);
  const [ours, peer] = [runSpread(circles), runPeer(circles)];
  const cells = [
    count,
    `${ours.overlaps} / ${peer.overlaps}`,
    `${ours.move.toFixed(3)} / ${peer.move.toFixed(3)}`,
    `${ours.seconds.toFixed(3)} / ${peer.seconds.toFixed(2)}`,
    `×${(peer.seconds / ours.seconds).toFixed(0)}`,
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
