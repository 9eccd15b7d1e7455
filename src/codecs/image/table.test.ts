import { describe, expect, test } from "vitest";
import { IMAGE_CASES, imageCase, largestDifference } from "../../../test/images.ts";
import { concatenate } from "../../stores/collect.ts";
import { decodeImageChunk } from "./chunk.ts";
import { MARKERS, readSegments } from "./jpeg-segments.ts";
import { decodeImage, IMAGE_CODECS } from "./table.ts";

const most = 2 ** 16;
const SPECIAL = ["jpeg-12-bits", "jpeg2k-ycbcr"];

async function expectValues(name, stream, configuration = {}, tolerance = 0) {
  const { codec, values } = imageCase(name);
  const { data } = await decodeImage(codec, stream, { most, configuration });
  expect(largestDifference(data, values)).toBeLessThanOrEqual(tolerance);
}

/** A JPEG stream in pieces: the segments with these markers, all the others, and the data of its scans. */
function takeApart(stream, markers) {
  const { segments, end } = readSegments(stream);
  const join = (wanted) =>
    concatenate(segments.filter(({ marker }) => markers.includes(marker) === wanted).map(({ whole }) => whole));
  return { taken: join(true), rest: join(false), scans: stream.subarray(end, -2) };
}

const [START, END] = [Uint8Array.of(0xff, 0xd8), Uint8Array.of(0xff, 0xd9)];

test.each(IMAGE_CASES.filter(({ kind, name }) => kind === "stream" && !SPECIAL.includes(name)))(
  "$name has the shape and values that Python finds",
  async ({ codec, stream, shape: [height, width, samples = 1], values }) => {
    const { data, ...shape } = await decodeImage(codec, stream, { most });
    expect(shape).toEqual({ frames: 1, height, width, samples });
    expect([...data]).toEqual(values);
  },
);

describe("JPEG", () => {
  test("takes shared tables as bytes or as base64, and a shared header", async () => {
    const name = "jpeg-unconverted";
    const { taken, rest, scans } = takeApart(imageCase(name).stream, [0xdb, MARKERS.huffmanTables]);
    const [tables, stream] = [concatenate([START, taken, END]), concatenate([START, rest, scans, END])];
    await expect(decodeImage("jpeg", stream, { most })).rejects.toThrow("jpeg: the stream is damaged");
    await expectValues(name, stream, { tables });
    await expectValues(name, stream, { tables: Buffer.from(tables).toString("base64") });
    await expectValues(name, scans, { header: Buffer.concat([START, taken, rest]).toString("base64") });
  });

  test("stays RGB when the settings say that it is, though its markers say YCbCr", async () => {
    const { rest, scans } = takeApart(imageCase("jpeg-unconverted").stream, [MARKERS.adobe]);
    const jfif = takeApart(imageCase("jpeg-progressive").stream, [MARKERS.jfif]).taken;
    const stream = concatenate([START, jfif, rest, scans, END]);
    await expectValues("jpeg-unconverted", stream, { colorspace_jpeg: "RGB" });
    await expect(expectValues("jpeg-unconverted", stream)).rejects.toThrow();
  });

  test.each(["jpeg-unconverted", "jpeg-progressive"])(
    "%s may lack its last marker, or have stray bytes before it",
    async (name) => {
      const body = imageCase(name).stream.subarray(0, -2);
      for (const ending of [
        [],
        [new Uint8Array(40)],
        [new Uint8Array(40), END],
        [Uint8Array.of(1, 2, 3, 4, 5, 6), END],
      ]) {
        await expectValues(name, concatenate([body, ...ending]));
      }
      await expect(expectValues(name, body.subarray(0, -3))).rejects.toThrow("damaged");
    },
  );

  test("must not lack a scan", async () => {
    const { stream } = imageCase("jpeg-progressive");
    const cut = stream.subarray(0, Buffer.from(stream).lastIndexOf(Uint8Array.of(0xff, MARKERS.huffmanTables)));
    await expect(decodeImage("jpeg", cut, { most })).rejects.toThrow("damaged");
  });

  test("may have odd values in fields that mean nothing", async () => {
    const [{ stream: progressive }, { stream: baseline }] = [
      imageCase("jpeg-progressive"),
      imageCase("jpeg-unconverted"),
    ];
    await expectValues("jpeg-progressive", progressive.with(Buffer.from(progressive).indexOf("JFIF") + 5, 3));
    await expectValues("jpeg-unconverted", baseline.with(readSegments(baseline).end - 2, 0));
  });

  test("of 12 bits is refused by name, with what to write instead", async () => {
    await expect(decodeImage("jpeg", imageCase("jpeg-12-bits").stream, { most })).rejects.toMatchObject({
      code: "unsupported-codec",
      message: expect.stringMatching(/12-bit JPEG.*Write it again as JPEG XL/),
    });
  });

  describe("that is lossless", () => {
    const { stream, values } = imageCase("jpeg-predictor-6");
    const tables = takeApart(stream, [MARKERS.huffmanTables]).taken;
    const { scans } = takeApart(stream, []);
    const segment = (marker, ...body) => Uint8Array.of(0xff, marker, 0, 2 + body.length, ...body);
    const frame = (height, ids) =>
      segment(MARKERS.lossless, 16, 0, height, 0, 14, ids.length, ...ids.flatMap((id) => [id, 0x11, 0]));
    const scan = (id) => concatenate([segment(MARKERS.startOfScan, 1, id, 0, 6, 0, 0), scans]);
    const decode = async (...parts) => [
      ...(await decodeImage("jpeg", concatenate([START, tables, ...parts, END]), { most })).data,
    ];

    test("starts afresh at a restart marker", async () => {
      const interval = segment(MARKERS.restartInterval, 0, 9 * 14);
      expect(await decode(frame(18, [1]), interval, scan(1), Uint8Array.of(0xff, 0xd0), scans)).toEqual([
        ...values,
        ...values,
      ]);
    });

    test("may have a scan for each sample, and must not lack one", async () => {
      expect(await decode(frame(9, [1, 2]), scan(1), scan(2))).toEqual(values.flatMap((value) => [value, value]));
      await expect(decode(frame(9, [1, 2]), scan(1))).rejects.toThrow("damaged");
    });
  });
});

test("JPEG 2000 that is said to hold YCbCr becomes RGB", () =>
  // Both conversions round down.
  expectValues("jpeg2k-ycbcr", imageCase("jpeg2k-ycbcr").stream, { colorspace_stream: "YCbCr" }, 4));

test("a chunk of another shape or type than the image is an error that names the codec", async () => {
  const decode = (shape, dtype) => decodeImageChunk("htj2k", imageCase("htj2k-uint16").stream, { shape, dtype });
  await expect(decode([10, 9], "uint16")).rejects.toThrow("htj2k: it holds 9 × 10 values instead of 10 × 9");
  await expect(decode([9, 11], "uint16")).rejects.toThrow("htj2k: it holds 9 × 10 values instead of 9 × 11");
  await expect(decode([9, 10], "int16")).rejects.toThrow("htj2k: it holds uint16 instead of int16");
  await expect(decode([9, 9], "uint16")).rejects.toThrow("jpeg2k: it inflates past the 162 bytes");
  expect(await decode([3, 3, 1, 10], "uint16")).toEqual(await decode([9, 10], "uint16"));
});

describe.each([
  ...["jpeg-rgb", "jpeg-lossless", "jpeg2k-uint16", "jpegls-uint16", "jpegxl-frames", "jpegxl-lossy-float32"],
  ...["jpegxr-rgba", "lerc-int16", "png-uint16", "webp-rgb"],
])("%s", (name) => {
  const { codec, stream } = imageCase(name);
  const decode = (bytes, limit = most) => decodeImage(codec, bytes, { most: limit });

  test("is refused if it is larger than allowed, by however little", async () => {
    const { data } = await decode(stream);
    await expect(decode(stream, data.byteLength - 1)).rejects.toThrow(`${codec}: it inflates past`);
    await decode(stream, data.byteLength);
  });

  test("is an error if it is cut short, which does no harm to a stream that is decoded beside it", async () => {
    const sound = await decode(stream);
    for (const length of [0, 10, stream.length >> 1, stream.length - 4]) {
      const [cut, whole] = await Promise.allSettled([decode(stream.subarray(0, length)), decode(stream)]);
      expect(cut.reason?.message).toBe(`${codec}: the stream is damaged or cut short`);
      expect(whole.value).toEqual(sound);
    }
  });

  test("with seeded damage gives an image or a named error, and decodes as before afterwards", async () => {
    const sound = await decode(stream);
    let state = 1;
    const random = (below) => {
      state = (state * 48271) % (2 ** 31 - 1);
      return state % below;
    };
    let refused = 0;
    for (let round = 0; round < 16; round++) {
      const bytes = new Uint8Array(stream);
      for (let edits = 1 + random(3); edits > 0; edits--)
        bytes[random(bytes.length)] = [0, 255, random(256)][random(3)];
      const { data, frames, height, width, samples, message } = await decode(bytes).catch((error) => error);
      if (message) refused++;
      if (message)
        expect(message).toMatch(new RegExp(`^(${codec}: (the stream is damaged|it inflates)|The data is stored as)`));
      else expect(data).toHaveLength(frames * height * width * samples);
    }
    expect(refused).toBeGreaterThan(0);
    expect(await decode(stream)).toEqual(sound);
  });
});

test("every image codec has fixtures", () => {
  expect(IMAGE_CASES.map(({ codec }) => codec)).toEqual(expect.arrayContaining(Object.keys(IMAGE_CODECS)));
});
