#include "bindings/decoder/info.h"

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

void fill(val object, const Resolution& resolution) {
  set_number(object, "x", resolution.x);
  set_number(object, "y", resolution.y);
  set_enum(object, "unit", resolution.unit);
}

void fill(val object, const Tiling& tiling) {
  set_enum(object, "type", tiling.type);
  set_number(object, "tileWidth", tiling.tile_size.width);
  set_number(object, "tileHeight", tiling.tile_size.height);
}

void fill(val object, const JpegCoding& coding) {
  set_number(object, "process", coding.process);
  set_flag(object, "progressive", coding.progressive);
  set_flag(object, "lossless", coding.lossless);
  set_flag(object, "arithmetic", coding.arithmetic);
  set_flag(object, "hierarchical", coding.hierarchical);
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

}  // namespace

val to_value(const ImageInfo& info) {
  val object = val::object();
  set_enum(object, "format", info.format);
  set_enum(object, "container", info.container);
  set_number(object, "width", info.size.width);
  set_number(object, "height", info.size.height);
  set_number(object, "channels", info.components);
  set_number(object, "bitDepth", info.bit_depth);
  set_enum(object, "colorSpace", info.color_space);
  set_flag(object, "invertedInk", info.inverted_ink);
  set_number(object, "orientation", info.orientation.number);
  set_number(object, "layers", info.layers);
  if (info.jbig_planes > info.bit_depth) set_number(object, "bitPlanes", info.jbig_planes);
  static_assert(sizeof(Sampling) == 2);
  object.set("sampling", copy_of({&info.sampling[0].horizontal, size_t{info.components} * 2}));
  if (info.resolution) fill(add_object(object, "resolution"), *info.resolution);
  if (info.tiling) fill(add_object(object, "tiling"), *info.tiling);
  if (info.jpeg) fill(add_object(object, "jpeg"), *info.jpeg);
  if (info.spiff) fill(add_object(object, "spiff"), *info.spiff);
  if (info.tiff) fill(add_object(object, "tiff"), *info.tiff);
  set_flag(object, "alpha", info.has_alpha);
  set_number(object, "pages", info.pages);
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
