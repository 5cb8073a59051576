// The steps of samples/suite/adminlte/tour.json, as one would write them for Playwright Test.
import { expect, test } from '@playwright/test';

test.use({ viewport: { width: 1280, height: 720 }, locale: 'en-US', timezoneId: 'UTC' });

test('Browse the AdminLTE dashboard', async ({ page }) => {
  let compared = 0;
  const compare = (options) => expect.soft(page).toHaveScreenshot(`${compared++}.png`, options);
  const menu = (name) => page.locator('.nav-sidebar').getByRole('link', { name }).first();
  const button = (name) => page.getByRole('button', { name }).last();

  await page.goto('/');
  await compare();
  await page.locator('.main-header .fa-comments').click();
  await compare();
  await menu('Widgets').click();
  await compare({ fullPage: true });
  await menu('Charts').click();
  await menu('ChartJS').click();
  await compare({ fullPage: true });
  await menu('Tables').click();
  await menu('DataTables').click();
  await page.getByRole('searchbox', { name: 'Search:' }).fill('Opera');
  await compare();
  await page.goto('/pages/UI/modals.html');
  await button('Launch Primary Modal').click();
  await compare();
  await button('Close').click();
  await page.locator('.toastrDefaultSuccess').click();
  await compare();
  await page.goto('/pages/forms/validation.html');
  await button('Submit').click();
  await compare();
  await page.goto('/pages/mailbox/compose.html');
  await page.getByPlaceholder('Subject:').fill('Kiln log');
  await page.locator('.note-editable').fill('The kiln reached cone 10.\nIt cools until Friday.');
  await compare();
  await page.locator('[data-widget=pushmenu]').click();
  await compare();
  console.log(`Compared ${compared} screenshots.`);
});
