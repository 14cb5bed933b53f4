#include "color/device_model.h"

#include <algorithm>

#include "color/curve_tags.h"
#include "color/grid.h"
#include "color/target.h"

namespace stillcodec::color {
namespace {

class ModelReader {
 public:
  ModelReader(MemoryBudget& memory, Pipeline& pipeline) : memory_(memory), pipeline_(pipeline) {}

  // `read` adds the curve of the channel that it is given.
  Status add_curves(size_t channels, auto read) {
    std::unique_ptr<Curves> curves;
    STILLCODEC_TRY(create<Curves>(curves, memory_));
    for (size_t channel = 0; channel < channels; ++channel) STILLCODEC_TRY(read(*curves, channel));
    return curves->changes_values() ? pipeline_.add(std::move(curves)) : Status();
  }

  // ICC.1 F.2.
  Status read_gray(const Profile& profile) {
    STILLCODEC_TRY(read_tone_curves(profile, std::array{"kTRC"}));
    const bool lab = profile.leads_to_lab();
    pipeline_.add(Affine{{lab ? Triple{100, 0, 0} : kWhite, {}, {}}});
    return lab ? pipeline_.add_lab_to_xyz() : Status();
  }

  // ICC.1 F.3.
  Status read_matrix(const Profile& profile) {
    STILLCODEC_TRY(read_tone_curves(profile, std::array{"rTRC", "gTRC", "bTRC"}));
    constexpr std::array kTags{"rXYZ", "gXYZ", "bXYZ"};
    Affine colorants;
    for (size_t i = 0; i < 3; ++i) {
      ByteReader reader(profile.find(kTags[i]));
      const uint32_t type = reader.u32();
      reader.u32();
      for (double& value : colorants.columns[i]) value = read_fixed(reader);
      if (type != signature("XYZ ") || reader.overrun()) {
        return malformed(kNoOffset, "its {} tag is missing or damaged", kTags[i]);
      }
    }
    pipeline_.add(colorants);
    return {};
  }

  Status read_lookup_table(const Profile& profile, Bytes tag) {
    ByteReader reader(tag);
    const uint32_t type = reader.u32();
    reader.u32();
    const size_t inputs = reader.u8();
    const size_t outputs = reader.u8();
    if (inputs != profile.channels() || outputs != 3) {
      return malformed(kNoOffset, "a lookup table leads from {} values to {}", inputs, outputs);
    }
    const bool has_16_bits = type == signature("mft2");
    if (type == signature("mAB ")) {
      STILLCODEC_TRY(read_a_to_b(tag, inputs));
    } else if (has_16_bits || type == signature("mft1")) {
      STILLCODEC_TRY(read_fixed_table(reader, inputs, has_16_bits ? 2 : 1));
    } else {
      return unsupported(kNoOffset, "a lookup table is of an unknown type");
    }
    // ICC.1 6.3.4.2. In a lut16Type, the top of Lab's ranges is at 0xFF00.
    if (!profile.leads_to_lab()) {
      constexpr double kTop = 65535.0 / 32768;
      pipeline_.add(Affine::scaling({kTop, kTop, kTop}));
      return {};
    }
    const double top = has_16_bits ? 65535.0 / 0xFF00 : 1;
    pipeline_.add(Affine::scaling({100 * top, 255 * top, 255 * top}, {0, -128, -128}));
    return pipeline_.add_lab_to_xyz();
  }

 private:
  Status read_tone_curves(const Profile& profile, std::span<const char* const> tags) {
    return add_curves(tags.size(), [&](Curves& curves, size_t channel) {
      const Bytes tag = profile.find(tags[channel]);
      if (tag.empty()) return malformed(kNoOffset, "it has no {} tag", tags[channel]);
      if (channel != 0 && tag.data() == profile.find(tags[channel - 1]).data()) {
        curves.repeat();
        return Status();
      }
      ByteReader reader(tag);
      return read_curve(reader, curves);
    });
  }

  Status add_grid(Bytes points, size_t width, ByteReader& table) {
    std::unique_ptr<Grid> grid;
    STILLCODEC_TRY(create<Grid>(grid));
    STILLCODEC_TRY(grid->read(memory_, points, width, table));
    return pipeline_.add(std::move(grid));
  }

  // The rest of a lut8Type or lut16Type (ICC.1 10.11 and 10.10): curves, a grid and curves.
  Status read_fixed_table(ByteReader& reader, size_t inputs, size_t width) {
    std::array<uint8_t, 4> points{};
    points.fill(reader.u8());
    reader.take(1 + 9 * 4);  // The matrix applies only to a table that starts from XYZ.
    const uint32_t input_points = width == 1 ? 256 : reader.u16();
    const uint32_t output_points = width == 1 ? 256 : reader.u16();
    const auto add_tables = [&](size_t channels, uint32_t count) {
      return add_curves(channels, [&](Curves& curves, size_t /*channel*/) {
        return read_curve_table(reader, count, width, curves);
      });
    };
    STILLCODEC_TRY(add_tables(inputs, input_points));
    STILLCODEC_TRY(add_grid(std::span(points).first(inputs), width, reader));
    return add_tables(3, output_points);
  }

  // A lutAToBType (ICC.1 10.12): A curves, a grid, M curves, a matrix and B curves. A part that is
  // left out has an offset of 0.
  Status read_a_to_b(Bytes tag, size_t inputs) {
    enum Part : uint8_t { b_curves, matrix, m_curves, grid, a_curves };
    ByteReader header(tag);
    header.take(12);
    std::array<uint32_t, 5> offsets{};
    for (uint32_t& offset : offsets) offset = header.u32();
    if (header.overrun() || *std::max_element(offsets.begin(), offsets.end()) > tag.size()) {
      return truncated(kNoOffset, "a lookup table is cut short");
    }
    if (offsets[grid] == 0 && inputs != 3)
      return malformed(kNoOffset, "a lookup table has no grid");
    const auto part = [&](Part which) { return ByteReader(tag.subspan(offsets[which])); };
    if (offsets[a_curves] != 0) STILLCODEC_TRY(read_curve_set(part(a_curves), inputs));
    if (offsets[grid] != 0) STILLCODEC_TRY(read_grid(part(grid), inputs));
    if (offsets[m_curves] != 0) STILLCODEC_TRY(read_curve_set(part(m_curves), 3));
    if (offsets[matrix] != 0) STILLCODEC_TRY(read_affine(part(matrix)));
    return offsets[b_curves] != 0 ? read_curve_set(part(b_curves), 3) : Status();
  }

  // Each curve starts at a multiple of four bytes.
  Status read_curve_set(ByteReader reader, size_t channels) {
    return add_curves(channels, [&](Curves& curves, size_t /*channel*/) {
      reader.take(static_cast<size_t>(-reader.offset() % 4));
      return read_curve(reader, curves);
    });
  }

  Status read_grid(ByteReader reader, size_t inputs) {
    const Bytes points = reader.take(16);
    const size_t width = reader.u32() >> 24;
    if (width != 1 && width != 2) {
      return malformed(kNoOffset, "a lookup table has values of {} bytes", width);
    }
    return add_grid(points.first(inputs), width, reader);
  }

  Status read_affine(ByteReader reader) {
    Affine map;
    for (size_t i = 0; i < 9; ++i) map.columns[i % 3][i / 3] = read_fixed(reader);
    for (double& offset : map.offset) offset = read_fixed(reader);
    pipeline_.add(map);
    return reader.overrun() ? truncated(kNoOffset, "a matrix is cut short") : Status();
  }

  MemoryBudget& memory_;
  Pipeline& pipeline_;
};

// The perceptual table, or the colorimetric one of a profile that has nothing else.
Bytes find_lookup_table(const Profile& profile) {
  if (profile.has("A2B0") || profile.has("rXYZ") || profile.has("kTRC"))
    return profile.find("A2B0");
  return profile.find("A2B1");
}

// Paper's black is a dark grey, and would look faded on a screen. Black point compensation
// (ISO 18619) scales XYZ about white, so that it becomes 0.
Status compensate_black(const Profile& profile, Pipeline& pipeline) {
  const float most_ink = profile.space() == DeviceSpace::cmyk ? 1 : 0;
  std::array<Color, 2> ends;
  ends[0].value.fill(most_ink);
  ends[1].value.fill(1 - most_ink);
  pipeline.apply(ends);
  const double darkest = ends[0].value[1];
  const double lightest = ends[1].value[1];
  if (!(lightest > 0.1 && lightest < 4)) {
    return malformed(kNoOffset, "its white is nowhere near white");
  }
  constexpr double kMiddleGrey = 0.1842;  // L* = 50
  const double level = darkest > 0 ? std::min(darkest, kMiddleGrey) : 0;
  // The perceptual tables of version 4 all lead to one black (ICC.1 Table 16).
  const Triple black = profile.version() == 4 && has_lookup_table(profile) && !profile.has("rXYZ")
                           ? Triple{0.00336, 0.0034731, 0.00287}
                           : Triple{level * kWhite[0], level, level * kWhite[2]};
  Affine stretch;
  for (size_t i = 0; i < 3; ++i) {
    stretch.columns[i][i] = kWhite[i] / (kWhite[i] - black[i]);
    stretch.offset[i] = -black[i] * stretch.columns[i][i];
  }
  pipeline.add(stretch);
  return {};
}

}  // namespace

bool has_lookup_table(const Profile& profile) { return !find_lookup_table(profile).empty(); }

Status add_device_model(MemoryBudget& memory, const Profile& profile, Pipeline& pipeline) {
  ModelReader reader(memory, pipeline);
  if (has_lookup_table(profile)) {
    STILLCODEC_TRY(reader.read_lookup_table(profile, find_lookup_table(profile)));
  } else if (profile.space() == DeviceSpace::cmyk) {
    return malformed(kNoOffset, "it has no A2B0 tag");
  } else {
    STILLCODEC_TRY(profile.space() == DeviceSpace::gray ? reader.read_gray(profile)
                                                        : reader.read_matrix(profile));
  }
  return compensate_black(profile, pipeline);
}

Status add_srgb_model(MemoryBudget& memory, Pipeline& pipeline) {
  STILLCODEC_TRY(ModelReader(memory, pipeline).add_curves(3, [](Curves& curves, size_t channel) {
    if (channel == 0) return add_srgb_curve(curves);
    curves.repeat();
    return Status();
  }));
  pipeline.add(colorants_of(Target::srgb));
  return {};
}

}  // namespace stillcodec::color
