// Prints two cells of the suite's table for a recording: its assertions, and the largest masked share of a reference.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
const { steps } = JSON.parse(readFileSync(join(folder, 'screenplay.json'), 'utf8'));
const assertions = steps.filter((step) => step.type === 'assert');

function maskedShare(assertion) {
  const png = readFileSync(join(folder, assertion.screenshot));
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const masked = new Uint8Array(width * height);
  for (const box of [...(assertion.mask ?? []), ...(assertion.dynamic_regions ?? [])]) {
    const [left, right] = [Math.max(0, box.x), Math.min(width, box.x + box.width)];
    for (let y = Math.max(0, box.y); y < Math.min(height, box.y + box.height); y++) {
      masked.fill(1, y * width + left, y * width + right);
    }
  }
  return masked.reduce((sum, pixel) => sum + pixel, 0) / masked.length;
}

console.log(`${assertions.length} | ${(100 * Math.max(...assertions.map(maskedShare))).toFixed(1)}%`);
