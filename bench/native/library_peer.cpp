// Times native libjbig and libtiff. Each file is coded twice, and the second time counts.
//   library_peer decode-jbig FILE...            library_peer decode-tiff FILE...
//   library_peer encode-jbig LAYERS PBM...      library_peer encode-tiff SCRATCH PBM...
//   library_peer read-tiff FILE...
#include <tiffio.h>

extern "C" {
#include <jbig.h>
}

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>
#include <vector>

namespace {

using Data = std::vector<unsigned char>;

void require(bool condition) {
  if (condition) return;
  std::cerr << "the library reported an error\n";
  std::exit(1);
}

double milliseconds_of(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

Data rest_of(std::istream& file) { return {std::istreambuf_iterator<char>(file), {}}; }

struct Page {
  explicit Page(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    std::string magic;
    (file >> magic >> width >> height).get();
    bits = rest_of(file);
  }

  uint32_t width = 0;
  uint32_t height = 0;
  Data bits;
};

double decode_jbig(const std::string& name) {
  std::ifstream file(name, std::ios::binary);
  Data bytes = rest_of(file);
  return milliseconds_of([&] {
    jbg_dec_state state;
    jbg_dec_init(&state);
    require(jbg_dec_in(&state, bytes.data(), bytes.size(), nullptr) == JBG_EOK);
    jbg_dec_free(&state);
  });
}

double encode_jbig(int layers, Page page) {
  return milliseconds_of([&] {
    const auto keep = [](unsigned char* start, size_t length, void* out) {
      static_cast<Data*>(out)->insert(static_cast<Data*>(out)->end(), start, start + length);
    };
    Data out;
    unsigned char* plane = page.bits.data();
    jbg_enc_state state;
    jbg_enc_init(&state, page.width, page.height, 1, &plane, keep, &out);
    jbg_enc_layers(&state, layers);
    jbg_enc_options(&state, 0, JBG_TPBON | JBG_TPDON | JBG_DPON, 128 >> layers, 8, 0);
    jbg_enc_out(&state);
    jbg_enc_free(&state);
  });
}

double decode_tiff(const std::string& name) {
  TIFF* tiff = TIFFOpen(name.c_str(), "r");
  require(tiff != nullptr);
  const double taken = milliseconds_of([&] {
    Data bits(TIFFStripSize(tiff));
    require(TIFFReadEncodedStrip(tiff, 0, bits.data(), -1) > 0);
  });
  TIFFClose(tiff);
  return taken;
}

// A whole file of strips, from its opening on, into one fresh array.
double read_tiff(const std::string& name) {
  return milliseconds_of([&] {
    TIFF* tiff = TIFFOpen(name.c_str(), "r");
    require(tiff != nullptr);
    uint16_t compression = 0;
    TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression);
    if (compression == COMPRESSION_JPEG)
      TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    const tmsize_t size = TIFFStripSize(tiff);
    auto* pixels = static_cast<unsigned char*>(_TIFFmalloc(size * TIFFNumberOfStrips(tiff)));
    for (uint32_t strip = 0; strip < TIFFNumberOfStrips(tiff); ++strip) {
      require(TIFFReadEncodedStrip(tiff, strip, pixels + strip * size, -1) > 0);
    }
    _TIFFfree(pixels);
    TIFFClose(tiff);
  });
}

double encode_tiff(const std::string& scratch, Page page) {
  TIFF* tiff = TIFFOpen(scratch.c_str(), "w");
  require(tiff != nullptr);
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, page.width);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, page.height);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 1);
  TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
  const auto size = static_cast<tmsize_t>(page.bits.size());
  const double taken =
      milliseconds_of([&] { require(TIFFWriteEncodedStrip(tiff, 0, page.bits.data(), size) > 0); });
  TIFFClose(tiff);
  return taken;
}

}  // namespace

int main(int count, char** values) {
  const std::vector<std::string> arguments(values + 1, values + count);
  const std::string& task = arguments.at(0);
  const auto time = [&](const std::string& name) {
    if (task == "decode-jbig") return decode_jbig(name);
    if (task == "decode-tiff") return decode_tiff(name);
    if (task == "read-tiff") return read_tiff(name);
    if (task == "encode-jbig") return encode_jbig(std::stoi(arguments[1]), Page(name));
    return encode_tiff(arguments[1], Page(name));
  };
  double total = 0;
  for (size_t i = task.starts_with("encode") ? 2 : 1; i < arguments.size(); ++i) {
    time(arguments[i]);
    total += time(arguments[i]);
  }
  std::cout << total << '\n';
}
