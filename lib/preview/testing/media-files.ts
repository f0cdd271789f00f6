import { crc32, deflateSync } from "node:zlib";
import { uint } from "./tensor-files.ts";

/** `colourAt` gets a pixel's place from 0 to 1, and gives its red, green and blue from 0 to 255. */
export function pngFile(width: number, height: number, colourAt = (x: number, y: number) => [255 * x, 255 * y, 200]) {
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([uint(4, data.length, true), body, uint(4, crc32(body), true)]);
  };
  const rows = Array.from({ length: height }, (_, y) =>
    Buffer.from([0, ...Array.from({ length: width }, (_, x) => colourAt(x / width, y / height)).flat()]),
  );
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([uint(4, width, true), uint(4, height, true), Buffer.from([8, 2, 0, 0, 0])])),
    chunk("IDAT", deflateSync(Buffer.concat(rows))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** The start of a WAV file whose `seconds` of sound follow, at 8,000 bytes a second. */
export function wavHeader(seconds: number): Buffer {
  const length = seconds * 8000;
  const format = [uint(4, 16), uint(2, 1), uint(2, 1), uint(4, 8000), uint(4, 8000), uint(2, 1), uint(2, 8)];
  const data = [Buffer.from("data"), uint(4, length)];
  return Buffer.concat([Buffer.from("RIFF"), uint(4, length + 36), Buffer.from("WAVEfmt "), ...format, ...data]);
}

/** One page with one line of ASCII text. */
export function pdfFile(text: string): Buffer {
  const content = `BT /F 28 Tf 72 700 Td (${text}) Tj ET`;
  const font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>";
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources${font}>>`,
    `<</Length ${content.length}>>\nstream\n${content}\nendstream`,
  ];
  let body = "%PDF-1.4\n";
  let index = "xref\n0 5\n0000000000 65535 f \n";
  for (const [position, object] of objects.entries()) {
    index += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${position + 1} 0 obj\n${object}\nendobj\n`;
  }
  return Buffer.from(`${body}${index}trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`);
}
