// Rewrites the JPEG on standard input as a progressive one with the same pixels, and checks it.
#include <stillcodec/stillcodec.h>

#include <cstdio>
#include <iostream>
#include <iterator>
#include <vector>

namespace {

stillcodec::Status shrink(stillcodec::Bytes input) {
  stillcodec::TranscodeOptions options;
  options.coding.kind = stillcodec::jpeg::Process::Kind::full_progression;
  STILLCODEC_ASSIGN(const auto file, stillcodec::transcode(input, options));

  STILLCODEC_ASSIGN(const auto image, stillcodec::decode(file.bytes()));
  STILLCODEC_ASSIGN(const auto verdict, stillcodec::validate(file.bytes()));
  std::fprintf(stderr, "%u x %u pixels, %s\n", image.info().size.width, image.info().size.height,
               verdict.valid() ? "valid" : "not valid");
  std::fwrite(file.bytes().data(), 1, file.bytes().size(), stdout);
  return {};
}

}  // namespace

int main() {
  const std::vector<uint8_t> input(std::istreambuf_iterator<char>(std::cin), {});
  const stillcodec::Status status = shrink(input);
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.problem().text.data());
  return status.ok() ? 0 : 1;
}
