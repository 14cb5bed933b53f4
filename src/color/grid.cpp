// A cube of the grid is cut into six tetrahedra along its grey diagonal. A colour's tetrahedron is
// the path from the cube's lowest corner to its highest that takes the axes in the order of the
// colour's fractions, largest first. Greys so depend on grey nodes alone. Of four inputs, the first
// moves to the last lane, and the results from the cubes on both sides of it are mixed. Little CMS
// chooses the same one.
#include "color/grid.h"

namespace stillcodec::color {
namespace {

constexpr Color kPerLevel{{1.0F / 65535, 1.0F / 65535, 1.0F / 65535}};

// The axes with the largest and the smallest fraction, by the bits x > y, y > z and z > x.
constexpr std::array<uint8_t, 8> kLargest{0, 0, 1, 0, 2, 2, 1, 0};
constexpr std::array<uint8_t, 8> kSmallest{2, 1, 2, 2, 0, 1, 0, 2};

template <int kLane>
v128_t spread(v128_t lanes) {
  return wasm_i32x4_shuffle(lanes, lanes, kLane, kLane, kLane, kLane);
}

v128_t mix(v128_t from, v128_t to, v128_t fraction, v128_t sum) {
  return multiply_add(wasm_f32x4_sub(to, from), fraction, sum);
}

}  // namespace

Status Grid::read(MemoryBudget& memory, Bytes points, size_t width, ByteReader& table) {
  uint64_t count = 1;
  for (size_t input = points.size(); input-- != 0;) {
    if (points[input] < 2) return malformed(kNoOffset, "a lookup table has fewer than 2 points");
    const size_t lane = points.size() == 4 ? (input + 3) % 4 : input;
    strides_[lane] = static_cast<uint32_t>(count);
    last_point_.value[lane] = static_cast<float>(points[input] - 1);
    count *= points[input];
  }
  if (count * 3 * width > table.remaining()) {
    return truncated(kNoOffset, "a lookup table is cut short");
  }
  STILLCODEC_TRY(nodes_.resize(memory, count));
  const uint8_t* value = table.take(nodes_.size() * 3 * width).data();
  for (Node& node : nodes_) {
    // One byte is repeated, so that 255 becomes 65535.
    for (size_t i = 0; i < 3; ++i, value += width) {
      node[i] = static_cast<uint16_t>(value[0] << 8 | value[width - 1]);
    }
  }
  return {};
}

template <bool kHasFourthInput>
void Grid::interpolate(std::span<Color> colors) const {
  const v128_t last_points = last_point_.load();
  // The last point belongs to the cube before it.
  const v128_t last_cubes = index_below(wasm_f32x4_sub(last_points, wasm_f32x4_splat(0.5F)));
  const v128_t strides = wasm_v128_load(strides_.data());
  const uint32_t diagonal = strides_[0] + strides_[1] + strides_[2];
  for (Color& color : colors) {
    v128_t inputs = clamp_to_unit(color.load());
    if constexpr (kHasFourthInput) inputs = wasm_i32x4_shuffle(inputs, inputs, 1, 2, 3, 0);
    const v128_t position = wasm_f32x4_mul(inputs, last_points);
    const v128_t cube = wasm_i32x4_min(index_below(position), last_cubes);
    const v128_t fractions = wasm_f32x4_sub(position, wasm_f32x4_convert_i32x4(cube));
    v128_t offsets = wasm_i32x4_mul(cube, strides);
    offsets = wasm_i32x4_add(offsets, wasm_i32x4_shuffle(offsets, offsets, 2, 3, 0, 1));
    const Node* corner =
        &nodes_[wasm_i32x4_extract_lane(offsets, 0) + wasm_i32x4_extract_lane(offsets, 1)];

    const v128_t rotated = wasm_i32x4_shuffle(fractions, fractions, 1, 2, 0, 3);
    const uint32_t order = wasm_i32x4_bitmask(wasm_f32x4_gt(fractions, rotated));
    const uint32_t second = strides_[kLargest[order]];
    const uint32_t third = diagonal - strides_[kSmallest[order]];
    const v128_t x = spread<0>(fractions);
    const v128_t y = spread<1>(fractions);
    const v128_t z = spread<2>(fractions);
    const v128_t more = wasm_f32x4_pmax(x, y);
    const v128_t less = wasm_f32x4_pmin(x, y);

    const auto walk = [&](const Node* start) __attribute__((always_inline)) {
      const auto node = [&](uint32_t offset) __attribute__((always_inline)) {
        return to_floats(wasm_u32x4_load16x4(start + offset));
      };
      const std::array path{node(0), node(second), node(third), node(diagonal)};
      v128_t sum = mix(path[0], path[1], wasm_f32x4_pmax(more, z), path[0]);
      sum = mix(path[1], path[2], wasm_f32x4_pmax(less, wasm_f32x4_pmin(more, z)), sum);
      return mix(path[2], path[3], wasm_f32x4_pmin(less, z), sum);
    };
    v128_t result = walk(corner);
    if constexpr (kHasFourthInput) {
      result = mix(result, walk(corner + strides_[3]), spread<3>(fractions), result);
    }
    color.store(wasm_f32x4_mul(result, load_constant(&kPerLevel)));
  }
}

void Grid::apply(std::span<Color> colors) const {
  strides_[3] != 0 ? interpolate<true>(colors) : interpolate<false>(colors);
}

}  // namespace stillcodec::color
