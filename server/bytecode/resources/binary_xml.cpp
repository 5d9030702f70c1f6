#include <optional>

#include "bytecode/resources/chunks.h"

namespace hindsight::bytecode::resources {
namespace {

class BinaryDocument {
 public:
  void read(ByteReader chunks, const ElementVisitor& visit) {
    while (!chunks.at_end()) {
      Chunk chunk = read_chunk(chunks);
      if (chunk.kind == Chunk::Strings) strings_.emplace(chunk);
      if (chunk.kind == Chunk::AttributeIds) attribute_ids_ = chunk.body.slice(chunk.body.remaining());
      if (chunk.kind == Chunk::Element) visit(read_element(chunk.body));
    }
  }

 private:
  std::string string(std::uint32_t index) const {
    if (!strings_) throw InputError("an element comes before the table of strings");
    return (*strings_)[index];
  }

  /// Android knows its own attributes by number, so shrinkers are free to erase their names.
  std::string attribute_name(std::uint32_t index) const {
    const bool has_id = index < attribute_ids_.remaining() / 4;
    switch (has_id ? attribute_ids_.at(std::uint64_t{index} * 4).u32() : 0) {
      case 0x01010003: return "name";
      case 0x0101026f: return "onClick";
      default: return string(index);
    }
  }

  XmlElement::Attribute read_attribute(ByteReader entry) const {
    entry.skip(4);  // The namespace.
    std::string name = attribute_name(entry.u32());
    entry.skip(4);  // The source text.
    const BinaryValue value = BinaryValue::read(entry);
    return {std::move(name), value.is_string() ? string(value.data) : std::string(), value.reference()};
  }

  XmlElement read_element(const ByteReader& start) const {
    ByteReader fields = start;
    fields.skip(4);  // The namespace.
    XmlElement element{string(fields.u32())};
    ByteReader attributes = start;
    attributes.skip(fields.u16());
    const std::uint16_t stride = fields.u16();
    for (int left = fields.u16(); left > 0; --left)
      element.attributes.push_back(read_attribute(attributes.slice(stride)));
    return element;
  }

  std::optional<StringPool> strings_;
  ByteReader attribute_ids_{{}, Endian::Little};
};

}  // namespace

bool is_binary_xml(std::string_view bytes) { return bytes.starts_with(std::string_view("\x03\0\x08\0", 4)); }

void read_binary_xml(std::string_view bytes, const ElementVisitor& visit) {
  BinaryDocument().read(body_of_file(bytes, Chunk::Document), visit);
}

}  // namespace hindsight::bytecode::resources
