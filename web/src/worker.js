// A worker's first message is the program. Every later one is a job.
import { globals, newGo } from "./config.js";

/**
 * @typedef {object} Reply
 * @property {Uint8Array} [note]
 * @property {Uint8Array[]} [blocks]
 * @property {string} [fault]
 * @property {number} [memory] The size of this worker's memory, which only ever grows.
 */

/** @type {unknown[]} */
const waiting = [];
/** @type {(job: unknown) => void} */
let handle = (job) => waiting.push(job);
/** @type {WebAssembly.Memory | undefined} */
let memory;
let outOfMemory = false;

/** @param {unknown} reason */
function die(reason) {
  globals.postMessage({ died: outOfMemory ? "it ran out of memory" : String(reason) });
}

/** @param {unknown} job */
function run(job) {
  try {
    handle(job);
  } catch (error) {
    die(error);
  }
}

globals.mindprismWorker = {
  /** @param {(job: unknown) => void} handler */
  ready(handler) {
    handle = handler;
    // Go must first return from this call.
    queueMicrotask(() => waiting.splice(0).forEach(run));
  },
  /** @param {Reply} reply */
  reply(reply) {
    reply.memory = memory?.buffer.byteLength;
    globals.postMessage(reply, (reply.blocks ?? []).map((block) => block.buffer));
  },
  /**
   * @param {Blob} file
   * @param {number} offset
   * @param {number} length
   * @returns {Uint8Array}
   */
  read(file, offset, length) {
    return new Uint8Array(new globals.FileReaderSync().readAsArrayBuffer(file.slice(offset, offset + length)));
  },
};

/** @param {WebAssembly.Module} program */
async function start(program) {
  // Go says why it is dying on its standard error, and nowhere else.
  const write = globals.fs.writeSync.bind(globals.fs);
  globals.fs.writeSync = (/** @type {number} */ descriptor, /** @type {Uint8Array} */ bytes) => {
    outOfMemory ||= new TextDecoder().decode(bytes).includes("out of memory");
    return write(descriptor, bytes);
  };
  const lock = `mindprism-worker-${Math.random()}`;
  navigator.locks?.request(lock, () => new Promise(() => globals.postMessage({ lock }))).catch(() => {});
  const go = newGo();
  const instance = await WebAssembly.instantiate(program, go.importObject);
  memory = /** @type {WebAssembly.Memory} */ (instance.exports.mem);
  await go.run(instance);
  die("its program ended");
}

addEventListener("message", ({ data }) => {
  if (data instanceof WebAssembly.Module) start(data).catch(die);
  else run(data);
});
addEventListener("messageerror", () => die("its job did not fit in memory"));
