// Seeded random numbers. The seed moves on with each action, so ids made on two pages of one session do not collide.

/**
 * A 32-bit counter, scrambled. Each use has its own stream, so that a clone that makes more ids still draws the same numbers.
 * @param {number} stream
 */
function seededWords(stream) {
  /** @type {number | undefined} */
  let counter;
  return () => {
    counter = ((counter ?? Math.imul(openingMoment().seed * 2 + stream + 1, 0x2545f491)) + 0x9e3779b9) | 0;
    let word = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return (word ^ (word >>> 16)) >>> 0;
  };
}

const numberWords = seededWords(0);

intercept(Math, 'random', () => (numberWords() * 2 ** 21 + (numberWords() >>> 11)) / 2 ** 53);

function seedCrypto() {
  const idWords = seededWords(1);
  intercept(Crypto.prototype, 'getRandomValues', (original) => {
    const array = original();
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    for (let i = 0; i < bytes.length; i++) bytes[i] = idWords();
    return array;
  });
  const hexDigit = (/** @type {string} */ place) => (place === 'x' ? idWords() % 16 : 8 + (idWords() % 4)).toString(16);
  intercept(Crypto.prototype, 'randomUUID', () => 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, hexDigit));
}

// Later recordings leave crypto real: a server refuses an id that it has seen before, and a nonce must not be predictable.
if (isFirstCaptureVersion) seedCrypto();
