import { expect, test } from 'vitest';
import { isForAnotherPlatform } from '../../server/src/core/context/platforms';
import { tellingPart, tellingPath } from '../../server/src/core/map/short-labels';
import { writtenIncludes } from '../../server/src/core/scan/scan';
import { scanBytes } from '../../server/src/core/scan/scanner';
import { project } from '../support/fixture';
import { MemoryFileSystem } from '../support/memory-file-system';

const EXAMPLES = [
  'F0/Examples/Blink',
  'F0/Examples/Uart',
  'F4/Examples/Blink',
  'F4/Examples/Uart',
  'F4/Examples/Usb',
];

test.each([
  ['Projects/F4/Examples/Usb/Inc/main.h', 'Usb', '…/Usb/…/main.h'],
  ['Projects/F4/Examples/Blink/Inc/main.h', 'Blink in F4', '…/F4/…/Blink/…/main.h'],
  ['lib/main.h', undefined, 'lib/main.h'],
  ['Projects/F4/Examples/Usb/Inc/only.h', undefined, 'Projects/F4/Examples/Usb/Inc/only.h'],
  ['Projects/F4/Examples/Inc/main.h', undefined, 'Projects/F4/Examples/Inc/main.h'],
])('%s is told from its namesakes by %s', async (name, part, path) => {
  const { map, file } = await project(
    `//- ${EXAMPLES.map((example) => `Projects/${example}/Inc/main.h`).join(' ')} ${name}`,
  );
  expect([tellingPart(map, file(name)), tellingPath(map, file(name))]).toEqual([part, path]);
});

test.each([
  ['#ifdef __VMS', 'linux', true],
  ['#if defined(_WIN32) && HAVE_TLS', 'linux', true],
  ['#if defined(_WIN32) && HAVE_TLS', 'windows', false],
  ['#ifdef HAVE_KQUEUE\n#if __FreeBSD__ >= 12', 'macos', true],
  ['#if defined(__sun) || defined(USE_PORTS)', 'linux', false],
  ['#ifndef __APPLE__', 'linux', false],
  ['#if VERSION(1, 2) &&', 'linux', false],
])('%s on %s is for another platform: %s', (condition, platform, expected) =>
  expect(
    isForAnotherPlatform(
      writtenIncludes(scanBytes(Buffer.from(`${condition}\n#include <a.h>`)))[0].condition,
      new MemoryFileSystem(platform),
    ),
  ).toBe(expected),
);
