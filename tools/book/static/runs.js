// Loads the runs that packing.py wrote, and hands them to the player as anywidget would.

const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

function loadBytes(src) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src });
    script.onload = () => (script.remove(), resolve(fromBase64(script.base64)));
    script.onerror = () => (script.remove(), reject(new Error(`${src} did not load`)));
    document.head.append(script);
  });
}

function fromThreeBytesEach(planes) {
  const count = planes.length / 3;
  const double = new DataView(new ArrayBuffer(8));
  return Float64Array.from({ length: count }, (_, k) => {
    for (const byte of [0, 1, 2]) double.setUint8(byte, planes[byte * count + k]);
    return double.getFloat64(0);
  });
}

async function unpackRun(packed) {
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const all = new Uint8Array(await new Response(stream).arrayBuffer());
  const end = all.indexOf(10);
  const text = new TextDecoder().decode(all.subarray(0, end));
  const { scene, arrows } = JSON.parse(text, (_, value) => (value?.base64 === undefined ? value : fromBase64(value.base64)));
  const numbers = fromThreeBytesEach(all.subarray(end + 1));
  let taken = 0;
  const take = (count) => numbers.subarray(taken, (taken += count));

  const [frames, row] = [scene.sizes.length, 2 * scene.rows];
  const [own_bests, locations, moves] = [0, 1, 2].map(() => take(frames * row));
  const bests = new Float64Array(scene.bests.buffer);
  own_bests.forEach((memory, k) => {
    const best = bests[2 * Math.floor(k / row) + (k % 2)] || 0;
    locations[k] += best;
    own_bests[k] = memory === -Infinity ? own_bests[k - row] : memory === Infinity ? locations[k] : memory + best;
  });
  return {
    scene: { ...scene, locations, own_bests, moves },
    arrows: arrows.map((terms) => terms.map((term) => ({ ...term, vectors: take(2 * frames) }))),
  };
}

/** As much of anywidget's model as our views use. `update` announces its changes only once all are made. */
function standInModel(state, { onSave, onMessage }) {
  const listeners = [];
  function update(changes) {
    const events = Object.keys(changes).filter((name) => changes[name] !== state[name]).map((name) => `change:${name}`);
    Object.assign(state, changes);
    for (const [event, listener] of listeners) if (events.includes(event)) listener();
  }
  return {
    update,
    get: (name) => state[name],
    set: (name, value) => update({ [name]: value }),
    on: (event, listener) => listeners.push([event, listener]),
    save_changes: onSave,
    send: onMessage,
  };
}
