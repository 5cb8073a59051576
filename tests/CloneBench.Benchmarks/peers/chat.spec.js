// A recording's steps as a Playwright test, with the locators and calls that one would write by hand.
import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';

const { recording } = JSON.parse(process.env.RACE ?? '{}');
const { metadata, steps } = JSON.parse(readFileSync(`${recording}/screenplay.json`, 'utf8'));

test.use({ viewport: metadata.environment.viewport, locale: metadata.environment.locale, timezoneId: metadata.environment.time_zone });

test(metadata.title, async ({ page }) => {
  const find = ({ role, name, text }) => (name ? page.getByRole(role, { name }) : page.getByText(text)).first();
  const perform = {
    goto: ({ url }) => page.goto(url),
    hover: ({ target }) => find(target).hover(),
    click: ({ target }) => find(target).click(),
    fill: ({ target, value }) => find(target).fill(value),
    press: ({ key }) => page.keyboard.press(key),
    scroll: ({ y }) => page.evaluate((top) => document.querySelectorAll('*').forEach((element) => (element.scrollTop = top)), y),
  };

  // The page shows the time, so without this no run would match the references.
  await page.clock.setFixedTime(metadata.environment.clock);
  let compared = 0;
  for (const step of steps) {
    for (const action of step.actions ?? []) await perform[action.do](action);
    // Soft, so that it goes on after a difference as CloneBench does.
    if (step.type === 'assert') await expect.soft(page).toHaveScreenshot(`${compared++}.png`);
  }
  console.log(`Compared ${compared} screenshots.`);
});
