// Decodes standard input as it arrives, and writes it out as an RGBA PAM file.
#include <array>
#include <cstdio>

#include "image/decoder.h"
#include "image/memory_sink.h"

namespace {

stillcodec::Status decode_input(stillcodec::PixelSink& sink) {
  stillcodec::Decoder decoder({.output = stillcodec::Output::rgba}, sink);
  std::array<uint8_t, 4096> chunk{};
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), stdin)) {
    STILLCODEC_TRY(decoder.push({chunk.data(), count}));
  }
  return decoder.finish();
}

}  // namespace

int main() {
  stillcodec::MemorySink picture;
  if (const stillcodec::Status status = decode_input(picture); !status.ok()) {
    std::fprintf(stderr, "%s\n", status.problem().text.data());
    return 1;
  }
  const stillcodec::Size size = picture.layout().size;
  std::printf("P7\nWIDTH %u\nHEIGHT %u\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
              size.width, size.height);
  std::fwrite(picture.pixels().data(), 1, picture.pixels().size(), stdout);
  return 0;
}
