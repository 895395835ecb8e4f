import { chromium } from 'playwright-core';
import { onPath } from '../../scripts/paths.mjs';

/** A page in Chromium that can reach this machine only. */
export async function openPage({ width = 1280, height = 800 } = {}) {
  const executablePath =
    process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome', 'chrome');
  if (!executablePath)
    throw new Error('Chromium is not on PATH. Install it, or name it in the CHROMIUM variable.');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
  ];
  const browser = await chromium.launch({
    executablePath,
    args: [...args, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await browser.newPage({ viewport: { width, height } });
  return { page, close: () => browser.close() };
}
