// Matrices with an offset, which take one triple of colour values to another.
#pragma once

#include <array>
#include <cstddef>

namespace stillcodec::color {

using Triple = std::array<double, 3>;

struct Affine {
  std::array<Triple, 3> columns{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Triple offset{};

  static constexpr Affine scaling(const Triple& factors, const Triple& offset = {}) {
    return {{{{factors[0], 0, 0}, {0, factors[1], 0}, {0, 0, factors[2]}}}, offset};
  }

  constexpr Triple operator()(const Triple& value) const {
    Triple result = offset;
    for (size_t i = 0; i < 9; ++i) result[i % 3] += columns[i / 3][i % 3] * value[i / 3];
    return result;
  }

  // This map, and then `next`.
  [[nodiscard]] constexpr Affine then(const Affine& next) const {
    const Affine linear{next.columns};
    return {{linear(columns[0]), linear(columns[1]), linear(columns[2])}, next(offset)};
  }

  // Of a regular matrix with no offset, by its cofactors.
  [[nodiscard]] constexpr Affine inverse() const {
    const auto cofactor = [this](size_t column, size_t row) {
      const Triple& a = columns[(column + 1) % 3];
      const Triple& b = columns[(column + 2) % 3];
      return a[(row + 1) % 3] * b[(row + 2) % 3] - a[(row + 2) % 3] * b[(row + 1) % 3];
    };
    double determinant = 0;
    for (size_t row = 0; row < 3; ++row) determinant += columns[0][row] * cofactor(0, row);
    Affine result;
    for (size_t i = 0; i < 9; ++i) {
      result.columns[i / 3][i % 3] = cofactor(i % 3, i / 3) / determinant;
    }
    return result;
  }
};

}  // namespace stillcodec::color
