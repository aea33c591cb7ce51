import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';

const PLACES = [process.env.CHROMIUM, '/usr/bin/chromium', '/usr/bin/chromium-browser', '/usr/bin/google-chrome'];

/** The system's Chromium, with WebGL in software where there is no GPU. */
export const launchBrowser = () =>
  chromium.launch({
    executablePath: PLACES.find((path) => path && existsSync(path)),
    args: ['--enable-unsafe-swiftshader'],
  });
