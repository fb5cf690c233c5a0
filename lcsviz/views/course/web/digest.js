// 64-bit FNV-1a of some parts, a line each, as in teaching/homework/assignment.py.

/** @param {unknown[]} parts */
export function digest(...parts) {
  let value = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(parts.join("\n")))
    value = BigInt.asUintN(64, (value ^ BigInt(byte)) * 0x100000001b3n);
  return value;
}

/** @param {unknown[]} parts */
export function hexDigest(...parts) {
  return digest(...parts)
    .toString(16)
    .padStart(16, "0");
}
