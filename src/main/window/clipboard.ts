import electron, { type NativeImage } from 'electron';

/** Electron 41 has `writeImage`. Electron 45 has the web's clipboard in its place. */
export async function copyImage(png: Uint8Array): Promise<void> {
  const { clipboard, nativeImage } = electron;
  const older = clipboard as { writeImage?(image: NativeImage): void };
  if (older.writeImage) older.writeImage(nativeImage.createFromBuffer(Buffer.from(png)));
  else
    await clipboard.write([
      new electron.ClipboardItem({ 'image/png': new Blob([Buffer.from(png)], { type: 'image/png' }) }),
    ]);
}
