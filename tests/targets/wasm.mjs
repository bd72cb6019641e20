// `node wasm.mjs MODULE` prints the name and the digest of each job.
// `node wasm.mjs PLAIN SIMD` races two modules, in turns, and prints the best speed of each.

import { readFile } from "node:fs/promises";
import { argv, stdout } from "node:process";

const ROUNDS = 200;

/**
 * @typedef {object} Jobs
 * @property {WebAssembly.Memory} memory
 * @property {(job: number) => number} job_name
 * @property {(job: number) => number} job_run
 * @property {(job: number) => number} job_digest
 */

/**
 * @param {string} path
 * @returns {Promise<Jobs>}
 */
async function load(path) {
  const { instance } = await WebAssembly.instantiate(await readFile(path));
  return /** @type {Jobs} */ (instance.exports);
}

/**
 * @param {Jobs} jobs
 * @returns {string[]}
 */
function names(jobs) {
  const [all, memory] = [[], new Uint8Array(jobs.memory.buffer)];
  for (let at = jobs.job_name(0); at !== 0; at = jobs.job_name(all.length)) {
    all.push(new TextDecoder().decode(memory.subarray(at, memory.indexOf(0, at))));
  }
  return all;
}

/**
 * In MB of input a second.
 * @param {Jobs[]} modules
 * @param {number} job
 * @returns {number[]}
 */
function speeds(modules, job) {
  const best = modules.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    modules.forEach((jobs, index) => {
      const start = performance.now();
      const bytes = jobs.job_run(job);
      best[index] = Math.max(best[index], bytes / (performance.now() - start) / 1000);
    });
  }
  return best;
}

const modules = await Promise.all(argv.slice(2).map(load));
const all = names(modules[0]);
if (modules.length === 1) {
  stdout.write(all.map((name, job) => `${name} ${modules[0].job_digest(job) >>> 0}\n`).join(""));
} else {
  const ratios = all.map((name, job) => {
    const [plain, simd] = speeds(modules, job);
    const figures = [plain.toFixed(0), simd.toFixed(0), (simd / plain).toFixed(2)];
    stdout.write(`${name.padEnd(32)}${figures.map((figure) => figure.padStart(8)).join("")}x\n`);
    return simd / plain;
  });
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  stdout.write(`${"geometric mean".padEnd(48)}${mean.toFixed(2).padStart(8)}x\n`);
}
