import { type Block, writeWebm } from "./webm.js";

const CODECS = [
  { codec: "vp09.00.10.08", name: "V_VP9" },
  { codec: "vp8", name: "V_VP8" },
];
const KEY_EVERY = 25;
/** Generous, since thin lines and text blur first. */
const BITS_PER_PIXEL = 0.5;

async function supportedCodec(width: number, height: number): Promise<(typeof CODECS)[number]> {
  for (const one of CODECS) {
    if ((await VideoEncoder.isConfigSupported({ codec: one.codec, width, height })).supported) return one;
  }
  throw new Error(`This browser cannot encode a film of ${width} × ${height}. Set a smaller size.`);
}

/** A WebM film with each picture for `interval` milliseconds, however long it takes to draw. */
export async function encodeFilm(
  count: number,
  interval: number,
  draw: (index: number) => Promise<HTMLCanvasElement>,
): Promise<Blob> {
  if (typeof VideoEncoder === "undefined")
    throw new Error("This browser offers no video encoder here. Open the page from disk or localhost, in a newer one.");
  const first = await draw(0);
  const { width, height } = first;
  const { codec, name } = await supportedCodec(width, height);
  const blocks: Block[] = [];
  let fault: Error | undefined;
  const encoder = new VideoEncoder({
    output: (chunk) => {
      const data = new Uint8Array(chunk.byteLength);
      chunk.copyTo(data);
      blocks.push({ time: Math.round(chunk.timestamp / 1000), isKey: chunk.type === "key", data });
    },
    error: (error) => (fault = error),
  });
  try {
    const framerate = 1000 / interval;
    encoder.configure({
      codec,
      width,
      height,
      framerate,
      bitrate: Math.round(BITS_PER_PIXEL * width * height * framerate),
    });
    for (let i = 0; i < count; i++) {
      const frame = new VideoFrame(i === 0 ? first : await draw(i), {
        timestamp: 1000 * interval * i,
        duration: 1000 * interval,
      });
      encoder.encode(frame, { keyFrame: i % KEY_EVERY === 0 });
      frame.close();
      // Pictures that wait for the encoder would fill the memory.
      if ((i + 1) % KEY_EVERY === 0 || i === count - 1) await encoder.flush();
    }
  } catch (error) {
    throw fault ?? error;
  } finally {
    if (encoder.state !== "closed") encoder.close();
  }
  return writeWebm({ codec: name, width, height, duration: count * interval }, blocks);
}
