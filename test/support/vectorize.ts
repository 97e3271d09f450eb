const encoder = new TextEncoder();
const bytes = (text) => encoder.encode(text).length;

const OPERATORS = {
  $eq: (value, operand) => value === operand,
  $ne: (value, operand) => value !== operand,
  $lt: (value, operand) => value < operand,
  $lte: (value, operand) => value <= operand,
  $gt: (value, operand) => value > operand,
  $gte: (value, operand) => value >= operand,
  $in: (value, operand) => operand.includes(value),
  $nin: (value, operand) => !operand.includes(value),
};

function demand(condition, message) {
  if (!condition) throw new Error(`VECTORIZE_ERROR: ${message}`);
}

function cosine(a, b) {
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    ab += a[i] * b[i];
    aa += a[i] * a[i];
    bb += b[i] * b[i];
  }
  return ab / Math.sqrt(aa * bb);
}

/**
 * A Vectorize binding with the cosine metric, which refuses what the real one refuses. Its search is exact, which the
 * real one's is not. No write shows until `catchUp` is called.
 */
export class VectorizeDouble {
  /** How often each method was called. */
  calls = { query: 0, upsert: 0, getByIds: 0, deleteByIds: 0 };
  #dimensions;
  #metadataIndexes;
  #records = new Map();
  #namespaces = new Set();
  #pending = [];
  #processed = {};

  constructor({ dimensions, metadataIndexes = ["revision", "lot"] }) {
    demand(dimensions >= 32 && dimensions <= 1536, "an index has 32 to 1,536 dimensions");
    demand(metadataIndexes.length <= 10, "at most 10 metadata indexes");
    this.#dimensions = dimensions;
    this.#metadataIndexes = metadataIndexes;
  }

  /** Applies the oldest writes, by default all of them. */
  catchUp(mutations = this.#pending.length) {
    for (const { apply, ...progress } of this.#pending.splice(0, mutations)) {
      apply();
      this.#processed = progress;
    }
  }

  async describe() {
    return { dimensions: this.#dimensions, vectorCount: this.#records.size, ...this.#processed };
  }

  async upsert(vectors) {
    this.calls.upsert++;
    demand(vectors.length >= 1 && vectors.length <= 1000, "a batch has 1 to 1,000 vectors");
    const records = vectors.map(({ id, values, namespace, metadata = {} }) => {
      demand(bytes(id) <= 64, "an id has at most 64 bytes");
      demand(bytes(namespace ?? "") <= 64, "a namespace has at most 64 bytes");
      demand(this.#namespaces.add(namespace).size <= 1000, "at most 1,000 namespaces");
      demand(bytes(JSON.stringify(metadata)) <= 10 * 1024, "metadata has at most 10 KiB");
      this.#checkValues(values);
      return { id, namespace, values: Array.from(values, Math.fround), metadata: structuredClone(metadata) };
    });
    return this.#mutate(() => {
      for (const record of records) this.#records.set(record.id, record);
    });
  }

  async deleteByIds(ids) {
    this.calls.deleteByIds++;
    demand(ids.length >= 1 && ids.length <= 100, "too many ids in payload; max id count is 100");
    return this.#mutate(() => {
      for (const id of ids) this.#records.delete(id);
    });
  }

  async getByIds(ids) {
    this.calls.getByIds++;
    demand(ids.length >= 1 && ids.length <= 20, "too many ids in payload; max id count is 20");
    return structuredClone(ids.flatMap((id) => this.#records.get(id) ?? []));
  }

  async query(vector, { topK = 5, namespace, filter, returnValues = false, returnMetadata = "none" } = {}) {
    this.calls.query++;
    this.#checkValues(vector);
    const most = returnValues || returnMetadata === "all" ? 50 : 100;
    demand(Number.isInteger(topK) && topK >= 1 && topK <= most, `topK is 1 to ${most}`);
    if (filter) {
      demand(Object.keys(filter).length > 0, "a filter is not empty");
      demand(bytes(JSON.stringify(filter)) < 2048, "a filter has under 2,048 bytes");
    }
    const matches = [...this.#records.values()]
      .filter((record) => (namespace === undefined || record.namespace === namespace) && this.#passes(record, filter))
      .map(({ id, values }) => ({ id, score: cosine(vector, values), ...(returnValues && { values }) }))
      .sort((a, b) => b.score - a.score)
      .slice(0, topK);
    return { matches, count: matches.length };
  }

  /** A property with no metadata index matches nothing, and nothing says so. */
  #passes({ metadata }, filter = {}) {
    return Object.entries(filter).every(([key, test]) => {
      const tests = Object.entries(typeof test === "object" ? test : { $eq: test });
      return (
        this.#metadataIndexes.includes(key) &&
        tests.every(([operator, operand]) => OPERATORS[operator](metadata[key], operand))
      );
    });
  }

  #checkValues(values) {
    demand(values.length === this.#dimensions, `expected ${this.#dimensions} dimensions, and got ${values.length}`);
    demand(values.every(Number.isFinite), "values are finite");
  }

  #mutate(apply) {
    const mutationId = crypto.randomUUID();
    this.#pending.push({ apply, processedUpToMutation: mutationId, processedUpToDatetime: new Date().toISOString() });
    return { mutationId };
  }
}
