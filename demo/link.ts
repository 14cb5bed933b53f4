// A slow connection, for the server and, where there is none, the page.

const PACKETS_A_SECOND = 40;

export class Link {
  private freeAt = 0;

  /** The rate is in bytes a second. All that the link carries at one time shares it. */
  constructor(private readonly rate: number) {}

  async *carry(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const size = Math.ceil(this.rate / PACKETS_A_SECOND);
    for await (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += size) {
        const packet = chunk.subarray(start, start + size);
        const now = performance.now();
        // A timer that fired late is made up for.
        this.freeAt = Math.max(this.freeAt, now - 10) + (1000 * packet.length) / this.rate;
        await new Promise((resolve) => setTimeout(resolve, Math.max(0, this.freeAt - now)));
        yield packet;
      }
    }
  }
}
