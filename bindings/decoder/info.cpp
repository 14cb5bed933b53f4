#include "bindings/decoder/info.h"

#include <array>

#include "bindings/decoder/imports.h"
#include "bindings/decoder/spiff_entry.h"

namespace stillcodec::bindings {
namespace {

val add_object(val& parent, const char* key) {
  val child = val::object();
  parent.set(key, child);
  return child;
}

void set_enum(val& object, const char* key, auto value) {
  set_number(object, key, static_cast<int>(value));
}

void fill(val object, const Tiling& tiling) {
  set_enum(object, "type", tiling.type);
  set_number(object, "tileWidth", tiling.tile_size.width);
  set_number(object, "tileHeight", tiling.tile_size.height);
}

void fill(val object, const SpiffIdentity& spiff) {
  set_number(object, "version", spiff.version);
  set_number(object, "profile", spiff.profile);
  set_number(object, "colorSpace", spiff.color_space);
  set_number(object, "compression", spiff.compression);
}

void fill(val object, const TiffCoding& tiff) {
  set_text(object, "compression", tiff.compression);
  set_text(object, "photometric", tiff.photometric);
  set_flag(object, "bigTiff", tiff.is_big);
}

// Setting properties by name shows in the time of a small picture, so what nearly every file
// has crosses in one call. RawInfo in npm/decode/binding.ts names the items.
val list_of(auto... numbers) {
  const std::array list{static_cast<double>(numbers)...};
  return val::take_ownership(script_list(list.data(), list.size()));
}

// Horizontal and vertical, in turn.
val list_sampling(const ImageInfo& info) {
  std::array<double, 2 * std::tuple_size_v<decltype(info.sampling)>> list;
  for (size_t c = 0; c < info.components; ++c) {
    list[2 * c] = info.sampling[c].horizontal;
    list[2 * c + 1] = info.sampling[c].vertical;
  }
  return val::take_ownership(script_list(list.data(), size_t{2} * info.components));
}

val list_basics(const ImageInfo& info) {
  const JpegCoding jpeg = info.jpeg.value_or(JpegCoding{});
  const Resolution resolution = info.resolution.value_or(Resolution{});
  return list_of(info.format, info.container, info.size.width, info.size.height, info.bit_depth,
                 info.color_space, info.inverted_ink, info.orientation.number, info.layers,
                 info.jpeg.has_value(), jpeg.process, jpeg.progressive, jpeg.lossless,
                 jpeg.arithmetic, jpeg.hierarchical, info.resolution.has_value(), resolution.x,
                 resolution.y, resolution.unit);
}

}  // namespace

val to_value(const ImageInfo& info) {
  val object = val::object();
  object.set("basics", list_basics(info));
  if (info.jbig_planes > info.bit_depth) set_number(object, "bitPlanes", info.jbig_planes);
  object.set("sampling", list_sampling(info));
  if (info.tiling) fill(add_object(object, "tiling"), *info.tiling);
  if (info.spiff) fill(add_object(object, "spiff"), *info.spiff);
  if (info.tiff) {
    fill(add_object(object, "tiff"), *info.tiff);
    set_flag(object, "alpha", info.has_alpha);
    set_number(object, "pages", info.pages);
  }
  return object;
}

val to_value(const Metadata::Item& item) {
  val object = val::object();
  set_enum(object, "kind", item.kind);
  if (item.kind == MetadataKind::spiff_entry) {
    fill_entry(object, {item.tag, item.bytes});
  } else {
    object.set("data", copy_of(item.bytes));
  }
  return object;
}

}  // namespace stillcodec::bindings
