// What a script sees: the objects of JetBrains' HTTP client. Whatever is not plain JavaScript is a call to the host.
(function (host) {
  "use strict";
  const { parse, stringify } = JSON;
  const call = (op, fields) => {
    const { value, error } = parse(host(stringify({ op, ...fields })));
    if (error !== undefined) throw new Error(error);
    return value;
  };
  const shown = (value) =>
    typeof value === "object" && value !== null && !(value instanceof Error) ? stringify(value) : String(value);
  const lazily = (object, name, make) => {
    const keep = (value) => Object.defineProperty(object, name, { value, writable: true, enumerable: true })[name];
    Object.defineProperty(object, name, { get: () => keep(make()), set: keep, enumerable: true, configurable: true });
  };
  const isNamed = (name) => (header) => header.name.toLowerCase() === String(name).toLowerCase();

  const EXIT = Symbol("exit");
  class AssertionError extends Error {}
  const failureOf = (thrown) =>
    thrown instanceof AssertionError ? thrown.message : thrown === null ? "out of memory, or null was thrown" : shown(thrown);
  const report = (name, failure, stack) => {
    const line = /\bscript:(\d+)/.exec(stack);
    call("test", { name, failure, line: line && Number(line[1]) });
  };
  const reportThrown = (name, thrown) => report(name, failureOf(thrown), thrown?.stack);

  const store = (scope) => ({
    get: (name) => call("get", { scope, name: String(name) }),
    set: (name, value) => void call("set", { scope, name: String(name), value: typeof value === "bigint" ? String(value) : value }),
    clear: (name) => void call("set", { scope, name: String(name) }),
    clearAll: () => void call("clear", { scope }),
    isEmpty: () => call("is_empty", { scope }),
  });
  const log = (...values) => void call("log", { text: values.map(shown).join(" ") });
  const tests = [];
  const client = {
    global: { ...store("global"), headers: store("headers") },
    variables: { global: store("global"), request: store("request"), environment: store("environment"), file: store("file") },
    log,
    test: (name, body) => void tests.push({ name: String(name), body }),
    assert(condition, message = "an assertion failed") {
      if (!condition) throw new AssertionError(shown(message));
    },
    exit() {
      throw EXIT;
    },
  };

  const start = call("start");
  const filled = (part) => () => call("filled", { part });
  const written = (part) => () => call("written", { part });
  // After the response these are functions, and before it objects.
  const partOf = (part) =>
    Object.assign(filled(part), { getRaw: written(part), tryGetSubstituted: filled(part), toString: filled(part) });
  const requestHeaders = (start.headers ?? []).map((name, index) => {
    const part = { header: index };
    return { name, value: filled(part), getRawValue: written(part), tryGetSubstitutedValue: filled(part) };
  });
  const request = {
    method: start.method,
    url: partOf("url"),
    body: partOf("body"),
    headers: { all: () => requestHeaders, findByName: (name) => requestHeaders.find(isNamed(name)) ?? null },
    variables: store("request"),
    environment: store("environment"),
    iteration: () => 0,
  };

  const responseOf = ({ status, headers, mimeType, charset }) => {
    const valuesOf = (name) => headers.filter(isNamed(name)).map((header) => header.value);
    const response = {
      status,
      contentType: { mimeType, charset },
      headers: { valuesOf, valueOf: (name) => valuesOf(name)[0] ?? null, all: () => headers },
    };
    lazily(response, "body", () => {
      const text = call("response_body");
      try {
        // Servers often send JSON under another type.
        return mimeType.includes("json") || (!mimeType.includes("xml") && /^\s*[[{]/.test(text)) ? parse(text) : text;
      } catch (error) {
        if (error instanceof SyntaxError) return text;
        throw error;
      }
    });
    return response;
  };

  const digestOf = (algorithm, key) => {
    const parts = [];
    const update = (form) => (text) => (parts.push({ form, text: String(text) }), builder);
    const encoded = (form) => call("digest", { algorithm, key, parts, form });
    const builder = {
      updateWithText: update("text"),
      updateWithHex: update("hex"),
      updateWithBase64: update("base64"),
      digest: () => ({ toHex: () => encoded("hex"), toBase64: (isForUrl) => encoded(isForUrl ? "base64_url" : "base64") }),
    };
    return builder;
  };
  const crypto = { hmac: {}, randomUUID: () => call("dynamic", { name: "$uuid" }) };
  for (const algorithm of ["md5", "sha1", "sha256", "sha384", "sha512"]) {
    const keyed = (form) => (text) => digestOf(algorithm, { form, text: String(text) });
    crypto[algorithm] = () => digestOf(algorithm);
    crypto.hmac[algorithm] = () => ({ withTextSecret: keyed("text"), withHexSecret: keyed("hex"), withBase64Secret: keyed("base64") });
  }

  const dynamic = (name) => call("dynamic", { name });
  const define = (object, name, get) => Object.defineProperty(object, name, { get, configurable: true });
  const $random = {};
  for (const name of ["uuid", "email"]) define($random, name, () => dynamic(`$random.${name}`));
  for (const [name, type] of Object.entries({ integer: Number, float: Number, alphabetic: String, alphanumeric: String, hexadecimal: String })) {
    $random[name] = (...bounds) => type(dynamic(`$random.${name}(${bounds})`));
  }
  for (const [name, type] of Object.entries({ $uuid: String, $isoTimestamp: String, $timestamp: Number, $randomInt: Number })) {
    define(globalThis, name, () => type(dynamic(name)));
  }

  const jsonPath = (value, path) => {
    const found = call("json_path", { text: typeof value === "string" ? value : stringify(value), path });
    return /\.\.|\*|\[[^\]'"]*[?:,]/.test(path) ? found : (found[0] ?? null);
  };
  const xpath = (text, path) => {
    const found = call("xpath", { text: String(text), path });
    return found.length > 1 ? found : (found[0] ?? null);
  };

  const console = { log, info: log, warn: log, error: log, debug: log };
  Object.assign(globalThis, { client, request, console, crypto, $random, jsonPath, xpath, Window: globalThis });
  if (start.response) globalThis.response = responseOf(start.response);

  return {
    thrown(thrown) {
      if (thrown !== EXIT) reportThrown("script", thrown);
    },
    // After the script, as in JetBrains' client. A test may add more.
    async runTests() {
      for (const { name, body } of tests) {
        try {
          await body();
          report(name);
        } catch (thrown) {
          if (thrown === EXIT) return;
          reportThrown(name, thrown);
        }
      }
    },
  };
})
