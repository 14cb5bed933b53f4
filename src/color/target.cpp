#include "color/target.h"

#include <cmath>

#include "base/byte_reader.h"

namespace stillcodec::color {
namespace {

constexpr Triple from_chromaticity(double x, double y) { return {x / y, 1, (1 - x - y) / y}; }

constexpr Triple kD65 = from_chromaticity(0.3127, 0.3290);

// From XYZ under D65 to XYZ under kWhite, by scaling Bradford's cone responses (ICC.1 E.3).
constexpr Affine kAdaptation = [] {
  constexpr Affine kCones{
      {{{0.8951, -0.7502, 0.0389}, {0.2664, 1.7135, -0.0685}, {-0.1614, 0.0367, 1.0296}}}};
  constexpr Triple kFrom = kCones(kD65);
  constexpr Triple kTo = kCones(kWhite);
  return kCones.then(Affine::scaling({kTo[0] / kFrom[0], kTo[1] / kFrom[1], kTo[2] / kFrom[2]}))
      .then(kCones.inverse());
}();

// Each primary gets the strength at which the three add up to white. The blue is common to both.
constexpr Affine colorants_from(const Triple& red, const Triple& green) {
  const Affine primaries{{red, green, from_chromaticity(0.15, 0.06)}};
  return Affine::scaling(primaries.inverse()(kD65)).then(primaries).then(kAdaptation);
}

constexpr std::array kColorants{
    colorants_from(from_chromaticity(0.64, 0.33), from_chromaticity(0.30, 0.60)),
    colorants_from(from_chromaticity(0.68, 0.32), from_chromaticity(0.265, 0.69)),
};

// Collects the tags of a profile. Their data follows a table of kTagCount entries.
class TagWriter {
 public:
  static constexpr uint32_t kTagCount = 10;
  static constexpr uint32_t kDataOffset = 128 + 4 + 12 * kTagCount;

  // `names` holds the signatures of the tags that share the data, which `write` adds after the
  // type.
  void add(std::string_view names, std::string_view type, auto write) {
    const auto start = static_cast<uint32_t>(data.position());
    data.put(bytes_of(type));
    data.u32(0);
    write();
    for (size_t i = 0; i < names.size(); i += 4) {
      table.put(bytes_of(names).subspan(i, 4));
      table.u32(kDataOffset + start);
      table.u32(static_cast<uint32_t>(data.position()) - start);
    }
    while (data.position() % 4 != 0) data.u8(0);
  }

  void add_text(std::string_view name, std::string_view text) {
    add(name, "mluc", [&] {
      data.u32(1);   // One record,
      data.u32(12);  // of this length.
      data.put(bytes_of("enUS"));
      data.u32(2 * static_cast<uint32_t>(text.size()));
      data.u32(28);  // Where the text starts.
      for (const char letter : text) data.u16(letter);
    });
  }

  void add_xyz(std::string_view name, const Triple& xyz) {
    add(name, "XYZ ", [&] { put_numbers(data, xyz); });
  }

  // As s15Fixed16Number.
  static void put_numbers(ByteWriter& out, std::span<const double> numbers) {
    for (const double number : numbers) {
      out.u32(static_cast<int32_t>(std::floor(number * 65536 + 0.5)));
    }
  }

  MemoryBudget memory;
  ByteWriter table{memory};
  ByteWriter data{memory};
};

void put_zeros(ByteWriter& out, size_t count) {
  while (count-- != 0) out.u8(0);
}

}  // namespace

float encode_light(float light) {
  return light <= 0.0031308F ? 12.92F * light : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
}

Affine colorants_of(Target target) { return kColorants[static_cast<size_t>(target)]; }

// A matrix-based display profile (ICC.1 8.4.3).
void write_profile(Target target, ByteWriter& out) {
  const Affine colorants = colorants_of(target);
  TagWriter tags;
  tags.add_text("desc", target == Target::srgb ? "sRGB" : "Display P3");
  tags.add_text("cprt", "No copyright");
  tags.add_xyz("wtpt", kWhite);
  tags.add_xyz("rXYZ", colorants.columns[0]);
  tags.add_xyz("gXYZ", colorants.columns[1]);
  tags.add_xyz("bXYZ", colorants.columns[2]);
  tags.add("chad", "sf32", [&] {
    const auto& [x, y, z] = kAdaptation.columns;
    for (size_t row = 0; row < 3; ++row) {
      TagWriter::put_numbers(tags.data, Triple{x[row], y[row], z[row]});
    }
  });
  tags.add("rTRCgTRCbTRC", "para", [&] {
    tags.data.u32(3 << 16);  // The type of function.
    TagWriter::put_numbers(tags.data, kToneCurve);
  });

  out.u32(TagWriter::kDataOffset + static_cast<uint32_t>(tags.data.position()));
  out.u32(0);
  out.u32(0x04300000);  // Version 4.3.
  out.put(bytes_of("mntrRGB XYZ "));
  for (const uint32_t part_of_date : {2026, 1, 1, 0, 0, 0}) out.u16(part_of_date);
  out.put(bytes_of("acsp"));
  put_zeros(out, 28);  // No platform, flags or device, and the perceptual intent.
  TagWriter::put_numbers(out, kWhite);
  put_zeros(out, 48);
  out.u32(TagWriter::kTagCount);
  out.put(tags.table.pending());
  out.put(tags.data.pending());
}

}  // namespace stillcodec::color
